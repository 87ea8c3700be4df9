from pathlib import Path

import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.reports.baseline import ChangeKind, changes, new_findings, read_baseline
from ifc_masonry.reports.json import render
from ifc_masonry.text.translation import translator
from tests.reports.results import NO_GRADE, TIMBER, check, element, member, mixed, result

PASSING, FAILING = element(1, 0.8), element(1, 1.2)
INCOMPLETE, SKIPPED = element(1, reasons=(NO_GRADE,)), element(1, reasons=(TIMBER,))


@pytest.fixture
def since(tmp_path):
    def compare(before, after):
        path = tmp_path / "before.json"
        path.write_bytes(render(result(*before), translator("ru")))
        return changes(read_baseline(path, Path("model.ifc")), result(*after))

    return compare


@pytest.mark.parametrize(
    ("before", "after", "kind"),
    [
        (PASSING, FAILING, ChangeKind.NEW_FAILURE),
        (None, FAILING, ChangeKind.NEW_FAILURE),
        (INCOMPLETE, FAILING, ChangeKind.NEW_FAILURE),
        (FAILING, element(1, member(check(1.2), check(1.1, "shear"))), ChangeKind.NEW_FAILURE),
        (FAILING, element(1, 1.2, 1.1), ChangeKind.NEW_FAILURE),
        (PASSING, INCOMPLETE, ChangeKind.NEWLY_UNCHECKED),
        (FAILING, INCOMPLETE, ChangeKind.NEWLY_UNCHECKED),
        (FAILING, element(1, 1.3), ChangeKind.WORSE),
        (PASSING, element(1, 0.95), ChangeKind.WORSE),
        (FAILING, PASSING, ChangeKind.FIXED),
        (INCOMPLETE, PASSING, ChangeKind.FIXED),
        (FAILING, SKIPPED, ChangeKind.GONE),
        (FAILING, None, ChangeKind.GONE),
        (FAILING, element(1, 1.1), None),
        (FAILING, FAILING, None),
        (INCOMPLETE, INCOMPLETE, None),
        (None, PASSING, None),
        (PASSING, None, None),
    ],
)
def test_each_kind_of_change(since, before, after, kind):
    found = since(filter(None, [before]), filter(None, [after]))
    assert [one.kind for one in found] == ([kind] if kind else [])
    assert bool(new_findings(found)) == (kind in (ChangeKind.NEW_FAILURE, ChangeKind.NEWLY_UNCHECKED))


def test_a_repeated_global_id_does_not_hide_a_new_failure(since):
    def twins(second):
        return [element(1, 1.2, global_id="same"), element(2, second, global_id="same")]

    assert list(new_findings(since(twins(0.5), twins(1.2)))) == [2]


def test_a_baseline_that_powershell_saved_as_utf16_is_read(tmp_path):
    path = tmp_path / "before.json"
    path.write_text(render(mixed(), translator("en")).decode(), encoding="utf-16")
    assert changes(read_baseline(path, Path("model.ifc")), mixed()) == []


@pytest.mark.parametrize(
    "text", ["", "{", "[]", '{"format": 2, "elements": []}', '{"format": 1}', "[" * 9999]
)
def test_a_foreign_file_is_refused(tmp_path, text):
    (path := tmp_path / "other.json").write_text(text)
    with pytest.raises(InputError, match=r"other\.json"):
        read_baseline(path, Path("model.ifc"))

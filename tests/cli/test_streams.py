import io
import sys

import pytest

from ifc_masonry.cli import terminal
from ifc_masonry.cli.model_summary import ROWS, Summary
from ifc_masonry.cli.terminal import TextTable, progress_bar, show
from ifc_masonry.errors import InputError
from ifc_masonry.progress import Progress
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import translator
from tests.reports.results import MORTAR, NO_GRADE, element, member, mixed, result


class Screen(io.StringIO):
    def isatty(self):
        return True


def shown(blocks, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n")
    show(blocks, stream)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "Стена Ø8: φ·λ ≤ 0.5 m² 墙"),
        ("cp1251", "Стена D8: phi·lambda <= 0.5 m2 ?"),
        ("ascii", "Stena D8: phi*lambda <= 0.5 m2 ?"),
    ],
)
def test_letters_that_a_console_lacks_are_spelt_out(encoding, expected):
    assert shown([TextLine("Стена Ø8: φ·λ ≤ 0.5 m² 墙")], encoding) == expected + "\n"


def test_names_are_never_markup_or_terminal_commands():
    name = "[/bold] [red]:smile: {x} \x1b[2J"
    text = shown([TextLine(name), TextTable([name], [[name]])])
    assert text.count("[/bold] [red]:smile: {x}") == 3
    assert "\x1b" not in text


def test_a_narrow_terminal_wraps_and_loses_nothing(monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setenv("LINES", "25")
    show([TextLine("x" * 70, 1), TextTable(["a", "b"], [["y" * 50, "z" * 50]])], screen := Screen())
    assert max(map(len, screen.getvalue().splitlines())) <= 30
    assert [screen.getvalue().count(letter) for letter in "xyz"] == [70, 50, 50]


def test_a_full_disk_under_standard_output_is_an_error():
    class Full(io.StringIO):
        def write(self, text):
            raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space"):
        show([TextLine("text")], Full())


@pytest.mark.parametrize(
    ("stream", "patience", "seen"), [(Screen, -1, True), (Screen, 99, False), (io.StringIO, -1, False)]
)
def test_the_bar_shows_on_long_runs_on_a_terminal(monkeypatch, stream, patience, seen):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(terminal, "_PATIENCE_S", patience)
    with progress_bar(translator("en")) as watch:
        if watch:
            watch(Progress(msg("Reading"), 1, 2))
    assert ("Reading" in sys.stderr.getvalue()) is seen


def summary(found, rows=ROWS):
    return shown(Summary(translator("en"), rows).model("model.ifc", found))


def test_the_summary_gives_fixes_causes_and_the_balance():
    text = " ".join(summary(mixed()).split())
    for part in (
        "1.20 fail P1 pier 1160×510",
        "600 kN against 500 kN",
        "Ground Brick Use mortar M100. P1",
        "The unit grade is missing. Set Masonry_Material.UnitGrade",
        "Materials: Brick",
        "Permanent 1000.0 990.0 10.0",
    ):
        assert part in text


def test_long_lists_are_cut_worst_first_and_say_so():
    failing = [element(n, 1 + n / 10) for n in range(1, 14)]
    found = result(*failing, *(element(n, reasons=(NO_GRADE,)) for n in range(20, 60)))
    text = summary(found)
    assert text.index("P13 ") < text.index("P4 ")
    assert "P3 " not in text
    assert "3 more" in text
    assert text.count("The unit grade is missing.") == 1
    assert "Elements (40)" in text
    assert "P3 " in summary(found, None)


def test_one_facade_does_not_crowd_out_the_other_failures():
    facade = element(1, *(member(3.0 - n / 100, mark=f"F{n}") for n in range(20)))
    text = summary(result(facade, element(2, 1.1)))
    assert "3.00 fail  F0" in text
    assert "Also failing in this element: F1, F2" in text
    assert "1.10 fail  P2" in text


def test_a_short_summary_does_not_start_the_long_search_for_fixes():
    read = set()

    class Fixes(tuple):
        def __iter__(self):
            read.add(id(self))
            return super().__iter__()

        def __getitem__(self, index):
            return tuple(iter(self))[index]

    walls = [
        element(n, *(member(9.0 - n - k / 9, mark=f"{n}-{k}", fixes=Fixes([MORTAR])) for k in range(7)))
        for n in range(4)
    ]
    assert "Failing members: 28." in summary(result(*walls))
    assert read == {id(wall.members[0].fixes) for wall in walls[:2]}
    assert "Changes needed" in summary(result(*walls), None)


def test_a_wide_terminal_shows_the_text_that_a_pipe_gets(monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setenv("LINES", "25")
    show(Summary(translator("en"), None).model("model.ifc", mixed()), screen := Screen())
    assert screen.getvalue() == summary(mixed(), None)

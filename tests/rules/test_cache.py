import shutil

import pytest

from ifc_masonry.rules import edition, load_edition
from ifc_masonry.storage import cache
from ifc_masonry.storage.paths import rules_root


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "kept").mkdir()
    monkeypatch.setattr(cache, "FOLDER", tmp_path / "kept")
    return tmp_path / "kept"


def test_it_is_made_again_only_when_the_stamp_changes(folder):
    made = iter(range(9))
    assert [cache.kept("a", stamp, made.__next__) for stamp in (b"1", b"1", b"2", b"2")] == [0, 0, 1, 1]
    assert len(list(folder.iterdir())) == 1


def test_a_damaged_or_unwritable_cache_does_no_harm(folder, monkeypatch):
    cache.kept("a", b"1", lambda: "first" * 9)
    (kept,) = folder.iterdir()
    kept.write_bytes(kept.read_bytes().replace(b"first", b"worst"))
    assert cache.kept("a", b"1", lambda: "second") == "second"
    monkeypatch.setattr(cache, "FOLDER", folder / "absent")
    assert cache.kept("a", b"1", lambda: "third") == "third"


def test_an_edition_is_compiled_again_only_when_a_table_of_its_base_changes(folder, tmp_path, monkeypatch):
    root = shutil.copytree(rules_root(), tmp_path / "rules")
    monkeypatch.setattr(edition, "rules_root", lambda: root)
    compiled, compile = [], edition._compile
    monkeypatch.setattr(edition, "_compile", lambda *given: compiled.append(given[0]) or compile(*given))
    first, second = load_edition("kmk-2.03.07-98"), load_edition("kmk-2.03.07-98")
    assert compiled == ["kmk-2.03.07-98"]
    assert [rule.note for rule in first.program.rules.values()] == [
        rule.note for rule in second.program.rules.values()
    ]
    table = min(root.glob("sn-kr-51-01/tables/*.toml"))
    table.write_bytes(table.read_bytes() + b"\n# edited")
    load_edition("kmk-2.03.07-98")
    assert len(compiled) == 2

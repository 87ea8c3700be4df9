import errno
import os

import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.storage import files

TEXT = 'match = "Кирпич М125, цегла її"\nlive = "1,5 кПа"\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_saved(tmp_path, encoding, line_end):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert files.read_text(tmp_path / "f") == TEXT


@pytest.mark.parametrize("text", ['"Dämmung"\n"1800 kg/m³"', '"1800 kg/m³"'])
def test_western_code_page(tmp_path, text):
    (tmp_path / "f").write_bytes(text.encode("cp1252"))
    assert files.read_text(tmp_path / "f") == text


def test_unusable_files_are_named(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"Cannot read .*absent"):
        files.read_text(tmp_path / "absent")
    (tmp_path / "f").write_bytes(b"\x89PNG\0\0\0\0\1\2\3")
    with pytest.raises(InputError, match="not text"):
        files.read_text(tmp_path / "f")
    (tmp_path / "f").write_bytes(TEXT.encode() + b"\xff")
    with pytest.raises(InputError, match="line 3: this is not text"):
        files.read_text(tmp_path / "f")
    monkeypatch.setattr(files, "LARGEST_FILE_MB", 0)
    with pytest.raises(InputError, match="larger than"):
        files.read_text(tmp_path / "f")


@pytest.mark.parametrize("line", ["live = 1,5 kPa", "live = «1.5 kPa»", 'live = "1.5 kPa'])
def test_bad_toml_names_its_line(line):
    with pytest.raises(InputError, match=f"f.toml, line 2: {line}"):
        files.parse_toml(f"[floors]\n{line}\n", "f.toml")


@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(OSError(errno.ENOSPC, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_failed_write_keeps_the_earlier_file(tmp_path, monkeypatch, mishap, raised):
    def fail(_):
        raise mishap

    (tmp_path / "f").write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        files.write_atomically(tmp_path / "f", b"later")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("f", b"earlier")]


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_write_keeps_a_link_and_the_mode(tmp_path):
    (tmp_path / "f").touch(0o640)
    (tmp_path / "link").symlink_to("f")
    files.write_atomically(tmp_path / "link", b"later")
    assert (tmp_path / "link").is_symlink()
    assert ((tmp_path / "f").read_bytes(), (tmp_path / "f").stat().st_mode & 0o777) == (b"later", 0o640)

"""A `Result` comes in, and the calculation note goes out as HTML, DOCX or PDF, or its annex as XLSX.

Read `document.py` first: `content/` composes a `Document`, and `formats/` writes it.
"""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from ifc_masonry.errors import InputError
from ifc_masonry.result.elements import Result
from ifc_masonry.storage.files import write_atomically
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import translator

__all__ = ["SUFFIXES", "check_report_path", "write_report"]

SUFFIXES = (".html", ".docx", ".pdf", ".xlsx")


def check_report_path(path: str | Path) -> None:
    """Refuse a report that cannot be made, before a long run is spent on it."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        known = ", ".join(SUFFIXES)
        raise InputError(msg("{file}: a report's name ends in one of {known}.", file=str(path), known=known))
    if suffix == ".pdf" and find_spec("typst") is None:
        raise InputError(
            msg(
                '{file}: PDF needs typst. Run pip install "ifc-masonry[pdf]", or print the HTML note.',
                file=str(path),
            )
        )


def write_report(result: Result, path: str | Path, lang: str = "en") -> None:
    """Writes the note or the workbook, in the format that the suffix of `path` names."""
    check_report_path(path)
    suffix, t = Path(path).suffix.lower(), translator(lang)
    writer = import_module(f"{__name__}.formats{suffix}")  # loaded on demand: see `reports`
    if suffix == ".xlsx":
        data = writer.render(result, t)
    else:
        from ifc_masonry.reports.note.content import compose

        data = writer.render(compose(result, t))
    write_atomically(path, data)

"""Collect every text for users into `messages.pot`, and merge it into each catalogue.

python scripts/messages.py                    bring the catalogues up to date
python scripts/messages.py --add ky Кыргызча  start another language
"""

import argparse
import ast
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from ifc_masonry.inputs.catalogue import properties
from ifc_masonry.inputs.settings.project import settings_schema
from ifc_masonry.reports import labels
from ifc_masonry.reports.formulas import symbol_terms
from ifc_masonry.rules import edition_ids, load_edition
from ifc_masonry.rules.texts import symbols, vocabulary
from ifc_masonry.rules.texts import texts as edition_texts
from ifc_masonry.text.translation import LOCALE
from ifc_masonry.units.dimensions import UNITS

ROOT = Path(__file__).resolve().parents[1]
TEMPLATE = LOCALE / "messages.pot"


def calls() -> Iterator[tuple[ast.Call, str]]:
    """Each call of `msg`, and its file."""
    for path in sorted(path for folder in ("ifc_masonry", "addon") for path in (ROOT / folder).rglob("*.py")):
        found = [
            node
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "msg"
        ]
        for call in sorted(found, key=lambda call: call.lineno):
            yield call, path.relative_to(ROOT).as_posix()


def texts() -> Iterator[tuple[str, str]]:
    """Each text, and the file or folder that it stands in."""
    for call, file in calls():
        if isinstance(template := call.args[0], ast.Constant):
            yield str(template.value), file
    for found in properties():
        for text in (found.label, found.help, *_words(found.choices)):
            yield text, "ifc_masonry/inputs/properties"
    for text in _form_texts():
        yield text, "ifc_masonry/inputs/settings/load_settings.py"
    for edition in edition_ids():
        loaded = load_edition(edition)
        named = (term for pair in symbols(loaded) for part in pair for term in symbol_terms(part))
        for text in (*edition_texts(loaded), *(term.keys[0] for term in (*named, *vocabulary(loaded)))):
            yield text, f"rules/{edition}"
    yield labels.CONCRETE_COLUMN.keys[0], "ifc_masonry/reports/labels.py"
    for spelling in UNITS:
        for text in (spelling, labels.unit(spelling).template):
            yield text, "ifc_masonry/units/dimensions.py"


def _form_texts() -> Iterator[str]:
    """The settings that the add-on shows as forms."""
    schema = settings_schema()
    for section in ("floors", "roof", "wind", "soil", "forces"):
        yield section
        table = schema["$defs"][schema["properties"][section]["$ref"].rpartition("/")[2]]
        for key, field in table["properties"].items():
            yield from _words([key, *field.get("enum", ())])
            yield field.get("description", "")


def _words(keys: Iterable[str]) -> Iterator[str]:
    """Grades and steel classes have capitals, and are the same in every language."""
    return (key.replace("_", " ") for key in keys if key.islower())


def places() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for text, place in texts():
        has_words = any(map(str.isalpha, re.sub(r"\{.*?\}", "", text)))
        if has_words and place not in found.setdefault(text, []):
            found[text].append(place)
    return found


def merged(old: str, found: dict[str, list[str]]) -> str:
    """The catalogue with today's texts. A translation whose text is gone is dropped."""
    known = read_po(io.StringIO(old))
    catalogue = Catalog()
    for text, files in found.items():
        earlier = known.get(text)
        catalogue.add(
            text,
            earlier.string if earlier else "",
            locations=[(file, 0) for file in files],
            flags=["fuzzy"] if earlier and earlier.fuzzy else [],
            user_comments=earlier.user_comments if earlier else [],
        ).flags.discard("python-format")  # a percent sign is only a unit here
    body = io.BytesIO()
    write_po(body, catalogue, width=110, omit_header=True)
    # Babel's own header would drop our fields and add the time.
    head = old.partition("\n\n")[0].rstrip()
    return f"{head}\n\n{body.getvalue().decode().rstrip()}\n"


def header(**fields: str) -> str:
    lines = {"Content-Type": "text/plain; charset=utf-8", **fields}
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{key}: {value}\\n"\n' for key, value in lines.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--add", nargs=2, metavar=("CODE", "NAME"), help="the language's code and own name")
    catalogues = {path: path.read_text(encoding="utf-8-sig") for path in sorted(LOCALE.glob("*.po"))}
    if new := parser.parse_args().add:
        fields = {"Language": new[0], "X-Language-Name": new[1], "X-Decimal-Mark": ","}
        catalogues.setdefault(LOCALE / f"{new[0]}.po", header(**fields))
    found = places()
    TEMPLATE.write_text(merged(header(), found), encoding="utf-8", newline="\n")
    for path, old in catalogues.items():
        text = merged(old, found)
        path.write_text(text, encoding="utf-8", newline="\n")
        done = sum(bool(one.id and one.string and not one.fuzzy) for one in read_po(io.StringIO(text)))
        print(f"{path.name}: {done} of {len(found)} translated")


if __name__ == "__main__":
    main()

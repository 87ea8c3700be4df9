import ast
import io
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from ifc_masonry.errors import InputError
from ifc_masonry.reports import labels
from ifc_masonry.text import translation
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import languages, translator
from scripts.messages import calls, header, merged, places


def fields(template):
    return {(name, spec, how) for _, name, spec, how in Formatter().parse(template) if name is not None}


@pytest.mark.parametrize("lang", languages()[1:])
def test_translations_keep_their_placeholders(lang):
    catalogue = translator(lang).catalogue
    assert catalogue
    assert [source for source, target in catalogue.items() if fields(source) != fields(target)] == []


@pytest.mark.parametrize("lang", languages()[1:])
def test_catalogues_are_read_as_babel_reads_them(lang):
    with open(translation.LOCALE / f"{lang}.po", "rb") as file:
        expected = {one.id: one.string for one in read_po(file) if one.id and one.string and not one.fuzzy}
    assert translator(lang).catalogue == expected


def test_every_template_is_a_literal_with_a_value_for_each_placeholder():
    def sound(call):
        given = {keyword.arg for keyword in call.keywords}
        literal = isinstance(call.args[0], ast.Constant)
        return literal and (None in given or {name for name, *_ in fields(call.args[0].value)} == given)

    # The rule compiler keeps a bare template, which is filled when a rule runs.
    found = [(call, file) for call, file in calls() if call.keywords or not file.endswith("compiler.py")]
    assert [f"{file}:{call.lineno}" for call, file in found if not sound(call)] == []


def test_texts_are_collected_from_code_properties_settings_and_editions():
    found = places()
    assert "ifc_masonry/reports/labels.py" in found["out of scope"]
    assert "rules/sn-kr-51-01" in found["Central compression"]
    assert {"Mortar grade", "clay brick", "bearing depth", "kN", "m²"} <= found.keys()


def test_only_numbers_get_the_decimal_comma():
    message = msg(
        "{name} {clause} {load}", name="Wall 1.5", clause="7.7", load=labels.quantity(1500.0, "kPa")
    )
    assert translator("uk")(message) == "Wall 1.5 7.7 1,5 кПа"
    assert translator("en")(message) == "Wall 1.5 7.7 1.5 kPa"


def test_a_language_is_added_by_its_file_alone(tmp_path, monkeypatch):
    long = 'A "long" text\nof {count} lines, 5 % of ' + "many words " * 20
    entries = '\nmsgid "wall"\nmsgstr "дубал"\n'
    entries += '\n#, fuzzy\nmsgid "pier"\nmsgstr "guess"\n\nmsgid "old"\nmsgstr "x"\n'
    old = header(**{"X-Language-Name": "Кыргызча", "X-Decimal-Mark": ","}) + entries
    text = merged(old, {"wall": ["a.py"], "pier": ["a.py"], long: ["b.py"]})
    assert {one.id for one in read_po(io.StringIO(text)) if one.id} == {"wall", "pier", long}
    (tmp_path / "xx.po").write_text(
        text.removesuffix('""\n') + '"ң {count}"\n', encoding="utf-8-sig", newline="\r\n"
    )
    monkeypatch.setattr(translation, "LOCALE", tmp_path)
    assert languages() == ("en", "xx")
    t = translator.__wrapped__("xx")
    assert t.name == "Кыргызча"
    assert [t(msg("wall")), t(msg("pier")), t(msg(long, count=1.5))] == ["дубал", "pier", "ң 1,5"]


def test_an_unknown_language_names_the_known_ones():
    with pytest.raises(InputError, match=r"en, .*ru"):
        translator("../de")

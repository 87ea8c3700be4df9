import re
from collections import defaultdict
from dataclasses import replace

import pytest

from ifc_masonry.language.evaluation.causes import with_clause
from ifc_masonry.reports import labels
from ifc_masonry.reports.explanation import TextLine, as_text
from ifc_masonry.reports.formulas import plain
from ifc_masonry.reports.note.maths import Atom, Script, typeset
from ifc_masonry.result.formula import Apply, Number, Symbol, Word
from ifc_masonry.rules import edition_ids, load_edition
from ifc_masonry.rules.texts import symbols
from ifc_masonry.text import terms
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator, languages, translator
from tests.reports.results import member

EN, RU, UK = map(translator, ("en", "ru", "uk"))
LOOK_ALIKE = str.maketrans("асеіорхуАВСЕНІКМОРТХ", "aceiopxyABCEHIKMOPTX")
NORMS_OWN = {"cir", "crc", "lim", "loc", "max", "min", "red", "ser", "skb", "sku", "stq", "sup", "tot", "ult"}


def names(edition):
    return {name + tail for name, suffix in symbols(load_edition(edition)) for tail in ("", suffix)}


@pytest.mark.parametrize("lang", languages())
@pytest.mark.parametrize("edition", edition_ids())
def test_no_two_symbols_of_an_edition_print_alike(edition, lang):
    t, printed = translator(lang), defaultdict(set)
    for name in names(edition):
        text = plain(Symbol(name), t).translate(LOOK_ALIKE)
        printed[text.lower() if len(text.partition("_")[0]) > 2 else text].add(name)
        printed[typeset(Symbol(name), t)].add(name)
    assert [sorted(alike) for alike in printed.values() if len(alike) > 1] == []


@pytest.mark.parametrize("t", [RU, UK], ids=["ru", "uk"])
def test_no_symbol_keeps_an_english_word(t):
    printed = {plain(Symbol(name), t) for edition in edition_ids() for name in names(edition)}
    assert len(printed) > 500
    assert {text for text in printed if set(re.findall(r"[a-z]{3,}|\bin\b", text)) - NORMS_OWN} == set()


@pytest.mark.parametrize(
    ("formula", "english", "russian"),
    [
        (Symbol("k_mortar"), "k_mortar", "k_р-р"),
        (Symbol("R_skb"), "R_skb", "R_skb"),
        (Symbol("e_N_out′"), "e_N,out′", "e_N,из.пл′"),
        (Symbol("k_vibrating_table"), "k_vibrating,table", "k_вибр.стол"),
        (Symbol("wall_thickness"), "wall_thickness", "толщина стены"),
        (Symbol("kern_share_in"), "kern_share_in", "доля ядра_в.пл"),
        (Symbol("unit_grade"), "unit_grade", "Марка камня"),
        (Symbol("k_office"), "k_office", "k_office"),
        (Word("edge_total"), "edge total", "на краю, суммарная"),
        (Word("short"), "short", "кратковременное"),
        (Word("clay_brick"), "clay brick", "керамический кирпич"),
        (Word("M100"), "M100", "M100"),
        (Apply("^", (Symbol("beam_span"), Number(2))), "beam_span^2", "(пролет балки)^2"),
        (Apply("tan", (Symbol("alpha"),)), "tan(α)", "tg(α)"),
    ],
)
def test_formulas_in_english_and_russian(formula, english, russian):
    assert (plain(formula, EN), plain(formula, RU)) == (english, russian)


def test_the_note_sets_a_translated_subscript_as_one():
    expected = Script((Atom("letter", "γ"),), (Atom("text", "мал"),), raised=False)
    assert typeset(Symbol("gamma_small"), UK) == (expected,)


def test_an_ordinary_text_is_never_taken_for_a_symbol():
    t = Translator(catalogue={"mortar": "x", "slope": "y"})
    assert [plain(Symbol(name), t) for name in ("k_mortar", "slope")] == ["k_mortar", "slope"]


def test_a_word_in_a_sentence_stays_in_english_as_it_is_typed():
    found = [(EN(word), RU(word)) for word in map(terms.word, ("load_bearing", "true", "B25"))]
    assert found == [("load_bearing", "несущая"), ("true", "да"), ("B25", "B25")]


@pytest.mark.parametrize(
    ("citation", "russian"),
    [
        ("SN KR 52-02 Table 6.8", "СН КР 52-02 Таблица 6.8"),
        ("Table 6.11, notes 2 to 4", "Таблица 6.11, прим. 2–4"),
        ("SNiP 2.01.07-85", "СНиП 2.01.07-85"),
        ("7.7 (7.10)", "7.7 (7.10)"),
    ],
)
def test_citations(citation, russian):
    assert (EN(terms.clause(citation)), RU(terms.clause(citation))) == (citation, russian)


def test_a_concrete_column_has_a_word_of_its_own():
    brick = replace(member(), kind="column")
    kinds = [t(labels.kind(one)) for one in (brick, replace(brick, concrete=True)) for t in (EN, RU, UK)]
    assert kinds == ["column", "столб", "стовп", "column", "колонна", "колона"]


def test_an_assumption_gives_the_label_of_its_property_beside_the_name():
    name, value = "Masonry_Material.MortarGrade", terms.word("M50")
    text = with_clause(
        msg("{name} is not given, and is taken as {value}.", name=name, value=value), "Table 6.1"
    )
    assert [t(labels.assumption(text, t)) for t in (EN, RU)] == [
        f"{name} is not given, and is taken as M50. [Table 6.1]",
        f"Марка раствора ({name}) — не задано; принято: M50. [Таблица 6.1]",
    ]


def test_a_source_with_square_brackets_gets_round_ones():
    lines = [TextLine("a", aside="7.1"), TextLine("b", aside="[[materials]]")]
    assert as_text(lines) == "a  [7.1]\nb  ([[materials]])"

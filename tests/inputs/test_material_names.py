import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.material_names import density_of_kind, recognise

FAMILIES = {
    "masonry": """
        Kalksandstein; Silka Kalkzandsteen CS12; metselwerk; ADSK_Бетон_Газобетон 200х400;
        Цегла силікатна; Masonry - Concrete Block; Керамические блоки; Block (Nominal); Kирпич;
        Кирпич с утеплителем; Porenbeton; Ракушечник на растворе; Travertine; Steel reinforced brick;
        ФБС 24.4.6; Hochlochziegel; baksteen""",
    "concrete": """
        Stahlbeton 65690; Железобетон; Залізобетон; ж/б; beton_C20/25; CONCRETE/C35/45; prefabbeton;
        Бетон на гранитном щебне; Air-entrained concrete""",
    "steel": "staal; Metal - Steel - 345 MPa; Metal - Stud Layer; Сталь С245",
    "timber": "hout; Holz; Дерево; Древесина светлая; Wood - Sheathing - plywood; STUDS W/ BATT. INSULATION",
    "other": """
        Plasterboard; GYP. BD; gipsplaat; Штукатурка декоративная; Каменная вата; Steinwolle;
        Aluminium; Walls:-:glass brick; Masonry - Grout; Керамическая черепица; Керамогранит;
        Плитка под кирпич; Dämmung""",
    "unknown": """
        Default Wall; Solid 397409098; ОБЩИЙ - КОНСТРУКТИВНЫЙ; 默认墙; 012021070; Leichtbeton 102890359;
        Гипс; Керамзитобетон; Теплостен с утеплителем; Plastered wall; Оштукатуренная стена;
        Insulated wall""",
}


@pytest.mark.parametrize("family", FAMILIES)
def test_family(family):
    names = [name.strip() for name in FAMILIES[family].split(";")]
    assert {name: recognise(name).family for name in names} == dict.fromkeys(names, family)


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("КР-р-по 250×120×65/1НФ/150/2,0/50", "clay_brick M150 -"),
        ("Кирпич KP-p-по 250x120x65/1НФ/125/2,0/50/ГОСТ 530-2012", "clay_brick M125 -"),
        ("Кирпич КОРПо 1НФ/100/2,0/50/ГОСТ 530-2007", "clay_brick M100 -"),
        ("КМ 250×380×219/10,7НФ/100/0,8/75", "- M100 -"),
        ("Кирпич СОРПо-М150/F50/1,8 ГОСТ 379-2015", "silicate_brick M150 -"),
        ("Кирпич СУР-125/25 ГОСТ 379-95", "silicate_brick M125 -"),
        ("Блок I/600×300×200/D500/B2,5/F25 ГОСТ 31360-2007", "aerated_block B2.5 -"),
        ("кирпич М125 на растворе М75", "- M125 M75"),
        ("Кирпич керамический марки 100 на растворе марки 50", "clay_brick M100 M50"),
        ("Цегла силікатна M150 на розчині М100", "silicate_brick M150 M100"),
        ("Кладка на растворе М75", "- - M75"),
        ("Газобетон D500 В3.5", "- B3.5 -"),
        ("Газобетон неавтоклавный", "- - -"),
        ("Kalksandstein", "- - -"),
        ("Стена в 1,5 кирпича", "- - -"),
        ("Газобетон в 2 слоя", "- - -"),
        ("Кирпич М100-М150", "- - -"),
        ("Кирпич М100-150", "- - -"),
        ("Кирпич М150/М100", "- - -"),
        ("Кирпич 120мм 150", "- - -"),
        ("Кирпич керамический или силикатный М100", "- M100 -"),
        ("Brick M75 mortar", "- - -"),
        ("Раствор М75, кирпич М125", "- - -"),
    ],
)
def test_masonry_states_only_what_is_beyond_doubt(name, stated):
    found = recognise(name).stated
    assert " ".join(found.get(key, "-") for key in ("unit_kind", "unit_grade", "mortar_grade")) == stated


@pytest.mark.parametrize(
    ("name", "grade"),
    [
        ("бетон B25", "B25"),
        ("ADSK_Бетон_В 22,5 W6 F150", "B22.5"),
        ("Железобетон В30, арматура В500", "B30"),
        ("Бетон В20-В25", None),
        ("Бетон в 25 см", None),
        ("beton_C20/25", None),
    ],
)
def test_concrete_class(name, grade):
    assert recognise(name).stated.get("concrete_class") == grade


SUBJECTS = {
    ("other", "finish"): """
        Панель под кирпич; Фиброцементная панель под камень; Faux brick panel;
        Плитка бетонная фасадная; ADSK_Отделка_Плитка гранитная; Бетонная черепица; Клей для плитки;
        Клей плиточный; Штукатурка для газобетона; Штукатурка по кирпичу;
        Облицовка из натурального камня; Имитация кирпича; Плитка бетонна; Клей для бетонної плитки;
        Тиньк по цеглі; Concrete roof tiles; Tile adhesive; Adhesive for stone tiles;
        Brick effect render; Plaster on concrete; Stone cladding 30 mm; Fliesenkleber; Porenbetonputz;
        Putz für Mauerwerk; Natursteinverkleidung; Betondachstein; tegellijm; betontegels;
        pleister voor metselwerk""",
    ("other", "void"): """
        Краска по бетону; Фасадная краска для кирпича; Фарба для бетону; Masonry paint;
        Primer for concrete; Betonfarbe; betonverf; Гидроизоляция для бетона""",
    ("other", "joint"): """
        Клей для газобетона; Раствор для кирпичной кладки; Mortar for brickwork; Masonry mortar;
        Porenbetonkleber; kalkzandsteenlijm""",
    ("other", ""): """
        Каркас вентфасада под бетонную плитку; Каркас під цеглу; Анкер для бетона;
        Гибкие связи для кирпича; Сетка кладочная; Утеплитель для кирпичных стен;
        Frame for concrete tiles; Steel rails for brick slips; Brick ties; Concrete anchors;
        Unterkonstruktion für Betonplatten; Mauerwerksanker; regelwerk voor baksteen""",
    ("timber", ""): "Обрешётка под кирпич; Timber battens for concrete tiles",
    ("unknown", ""): "Каркас; Frame; Стена под штукатурку; Материал под бетон",
    ("masonry", ""): """
        Кирпич под штукатурку; Кирпич облицовочный; Кирпич + штукатурка; Штукатурка, кирпич;
        Кирпич штукатурка; Анкерный блок; Кирпич на клею; Цегла під тиньк; Brick with plaster;
        Plaster and brick; Painted brick; Brick, paint; Clay tile masonry; Blocks for plaster;
        Mauerwerk mit Putz; baksteen voor gevel""",
    ("concrete", ""): """
        Каркас железобетонный; Бетон под плитку; Бетон для блоков; Concrete frame; Concrete tie beam;
        Concrete for block fill; Beton für Wände""",
}


@pytest.mark.parametrize("subject", SUBJECTS, ids="-".join)
def test_a_name_is_read_for_what_the_thing_is(subject):
    names = [name.strip() for name in SUBJECTS[subject].split(";")]
    found = {name: (recognise(name).family, recognise(name).role) for name in names}
    assert {name: seen for name, seen in found.items() if seen != subject} == {}


def test_what_masonry_is_for_hides_neither_its_kind_nor_its_grade():
    assert recognise("Блок для стен газобетонный").kind == "aerated_block"
    assert recognise("Кирпич для стен М150").stated["unit_grade"] == "M150"


def test_category_speaks_only_where_the_name_does_not():
    assert recognise("Default", "Кирпич керамический М100").family == "masonry"
    assert not recognise("Default", "Кирпич керамический М100").stated
    assert recognise("Газобетон", "Concrete").family == "masonry"


def test_horizontal_voids():
    assert recognise("КРГ-р 250×120×88/1,4НФ/75/1,4/50").stated["voids"] == "horizontal"


def test_densities():
    assert recognise("Газобетон D400").density == 500
    assert recognise("Misc. Air Layers - Air Space").density == recognise("Пароизоляция").density == 0
    assert all(density_of_kind(kind) >= 600 for kind in catalogue.by_key()["unit_kind"].choices)


WORDS = [
    "кирпич",
    "бетон",
    "газобетон",
    "раствор",
    "М",
    "B",
    "D",
    "100",
    "2,5",
    "0",
    "/",
    "-",
    " ",
    "НФ",
    "марки",
    "٣",
]


@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=10).map("".join))
def test_whatever_a_name_states_is_a_valid_property(name):
    found = recognise(name)
    assert found.density > 0 or found.role == "void"
    assert all(catalogue.by_key()[key].read(value) == value for key, value in found.stated.items())

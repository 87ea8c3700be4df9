import pytest

from ifc_masonry.ifc import open_model, read_building
from ifc_masonry.inputs.describe import describe, unused_entries
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.model.status import Status
from ifc_masonry.progress import finish
from ifc_masonry.units.dimensions import DENSITY, FORCE, LENGTH

BRICK = {"unit_kind": "clay_brick", "unit_grade": "M100"}


@pytest.fixture
def described(building):
    return lambda element, **settings: describe(building(element), load_settings(settings))[element.id]


def statuses(description):
    return [problem.status for problem in description.problems]


def test_order_of_precedence(described, element, material):
    ladder = ["element", "material", "[[elements]]", "[[materials]]", "the name", "[project]"]
    grades = ["M300", "M250", "M200", "M150", "M125", "M75"]
    for top, (origin, grade) in enumerate(zip(ladder, grades, strict=True)):
        sets = [{"Masonry_Material": {"UnitGrade": g}} if n >= top else {} for n, g in enumerate(grades)]
        keys = [{"unit_grade": g} if n >= top else {} for n, g in enumerate(grades)]
        wall = element(material("Кирпич М125" if top <= 4 else "Кирпич", **sets[1]), name="W", sets=sets[0])
        given = described(
            wall,
            elements=[{"name": "w", **keys[2]}],
            materials=[{"match": "КИРП*", **keys[3]}],
            project=keys[5],
        ).values["unit_grade"]
        assert given.value == grade
        assert str(given.source).startswith(origin)


def test_only_the_first_matching_material_counts(described, element):
    found = described(element("Brick [250]"), materials=[{"match": "brick [250]"}, {"match": "*", **BRICK}])
    assert found.get("unit_grade") is None


def test_elements_must_meet_every_condition(described, element):
    wall = element("Brick", tag="12", storey="Ground")
    entries = [
        {"tag": 12, "storey": "Attic", "role": "partition"},
        {"global_id": wall.global_id.lower(), "role": "partition"},
        {"tag": [11, 12], "type_name": "bas*", "support": "free"},
        {"storey": "ground", "support": "cast", "height": "3 m"},
    ]
    found = described(wall, elements=entries)
    assert [found.get(key) for key in ("role", "support", "height")] == [None, "free", 3]


def test_properties_as_people_type_them(described, element):
    typed = {
        "masonry material": {
            "Unit Grade": " м 100 ",
            "mortar_grade": "M50",
            "VoidRatio": "12,5%",
            "MeshCell": " ",
        },
        "MASONRY_MEMBER": {"Height": (2.8, LENGTH), "Role": "Self-Supporting"},
        "Pset_WallCommon": {"LoadBearing": True, "IsExternal": "UNKNOWN"},
        "Masonry_Result": {"Status": "pass"},
        "Concrete_Material_Cost": {"Price": 1.0},
    }
    found = described(element("Brick", sets=typed))
    assert {key: given.value for key, given in found.values.items()} == {
        "unit_grade": "M100",
        "mortar_grade": "M50",
        "void_ratio": 0.125,
        "height": 2.8,
        "role": "self_supporting",
    }
    assert (found.problems, found.load_bearing, found.external) == ((), True, None)


@pytest.mark.parametrize("name", ["Brick", "Timber"])
@pytest.mark.parametrize(
    ("sets", "message"),
    [
        ({"Masonry_Material": {"UnitGrde": "M100"}}, 'Did you mean "UnitGrade"'),
        ({"Masonry_Materials": {"UnitGrade": "M100"}}, 'Did you mean "Masonry_Material"'),
        ({"Pset_Masonry_Member": {"Support": "free"}}, 'Did you mean "Masonry_Member"'),
        ({"Masonry_Load_Wind": {"AxialForce": "1 kN"}}, 'Did you mean "Masonry_Loads"'),
        ({"Masonry_Material": {"Height": "3 m"}}, "belongs in the set Masonry_Member"),
        ({"Masonry_Material": {"UnitGrade": "strong"}}, "not a grade"),
        ({"Masonry_Material": {"MortarGrade": "M10", "mortargrade": "M50"}}, "given twice"),
        ({"Masonry_Member": {"Height": 3.0}}, "no unit"),
        ({"Masonry_Member": {"Height": (3.0, FORCE)}}, "wrong kind"),
        ({"Masonry_Loads": {"AxialForce": "450"}}, "no unit"),
        ({"Masonry_Loads": {"MomentInPlane": "4 kNm"}}, "AxialForce is missing"),
        ({"Masonry_Loads": {"AxialForce": "4 kN", "LongTermAxialForce": "5 kN"}}, "between zero and"),
    ],
)
def test_slips_make_the_element_incomplete(described, element, name, sets, message):
    found = described(element(name, sets=sets), materials=[{"match": "Brick", **BRICK}])
    assert statuses(found) == [Status.INCOMPLETE]
    assert message in str(found.problems[0].message)


def test_stated_forces(described, element):
    sets = {
        "Masonry_Loads_Сейсмика X": {"AxialForce": "10 тс", "ShearInPlane": "5 кН", "Combination": "Особое"},
        "Masonry_Loads": {
            "AxialForce": (450e3, FORCE),
            "LongTermAxialForce": "400 kN",
            "MomentOutOfPlane": "-9 kNm",
        },
        "Masonry_Loads_Blank": {"AxialForce": ""},
    }
    basic, seismic = described(element("Brick", sets=sets)).forces
    assert (basic.axial, basic.long_term_axial, basic.moment_out_of_plane, basic.special) == (
        450e3,
        400e3,
        -9e3,
        False,
    )
    assert (seismic.name, seismic.shear_in_plane, seismic.special) == ("Сейсмика X", 5e3, True)
    assert seismic.axial == seismic.long_term_axial == pytest.approx(98_066.5)


@pytest.mark.parametrize(
    ("layers", "leaf", "status"),
    [
        ([("Кирпич", 120), ("Воздух", 40), ("Изоляция", 300), ("Газобетон", 250)], ("Газобетон", 250), None),
        ([("Brick", 90), ("Air", 25), ("Metal - Stud Layer", 152)], ("Brick", 90), None),
        ([("Concrete", 200), ("Brick", 120), ("Brick", 130)], ("Brick", 250), None),
        ([("Brick", 120), ("Air", 0), ("Brick", 130)], ("Brick", 250), None),
        ([("Brick", 120), ("Air", 10), ("Brick", 130)], ("Brick", 130), None),
        ([("Concrete", 250), ("Brick", 250)], ("Brick", 250), None),
        ([("Mystery", 100), ("Brick", 380)], ("Brick", 380), None),
        ([("Mystery", 380), ("Brick", 120)], ("Mystery", 380), Status.INCOMPLETE),
        ([("Mystery", 100), ("Timber", 150)], ("Mystery", 100), Status.INCOMPLETE),
        ([("Granite", 20), ("Timber", 150)], ("Timber", 150), Status.SKIPPED),
    ],
)
def test_bearing_leaf(described, element, material, layers, leaf, status):
    found = described(element(*(material(name, mm / 1000) for name, mm in layers)))
    assert (found.leaf.name, round(found.leaf.thickness * 1000)) == leaf
    assert statuses(found) == ([status] if status else [])


def test_joined_layers_keep_their_place(described, element, material):
    found = described(element(material("Brick", 0.12, -0.12), material("Brick", 0.25, -0.37)))
    assert (found.leaf.thickness, found.leaf.offset) == pytest.approx((0.37, -0.37))


def test_an_elements_grades_go_to_the_leaf_that_they_fit(described, element, material):
    sets = {"Masonry_Material": {"UnitKind": "clay_brick"}}
    found = described(element(material("Concrete", 0.2), material("Brick", 0.12), sets=sets))
    assert [layer.family for layer in found.layers] == ["concrete", "masonry"]
    assert found.leaf.name == "Brick"


@pytest.mark.parametrize(
    ("names", "ambiguous"),
    [
        (["Brick", "Insulation"], True),
        (["Brick", "Concrete"], True),
        (["Mortar", "Brick"], False),
        (["Steel", "Concrete"], False),
    ],
)
def test_materials_with_no_thicknesses(described, element, names, ambiguous):
    found = described(element(*names))
    assert statuses(found) == [Status.INCOMPLETE] * ambiguous
    assert [layer.family in ("masonry", "concrete") for layer in found.layers] == [True]
    assert not described(element(*names, sets={"Masonry_Material": {"Family": "masonry"}})).problems


@pytest.mark.parametrize(
    ("name", "entry", "family"),
    [
        ("Mystery", {"match": "*", **BRICK}, "masonry"),
        ("Mystery", {"match": "*", "concrete_class": "B25"}, "concrete"),
        ("Mystery", {"match": "*", "family": "timber"}, "timber"),
        ("Mystery", {"match": "*", "density": "900 kg/m3"}, "unknown"),
        ("Insulation", {"match": "*", **BRICK}, "other"),
        ("Concrete", {"match": "*", **BRICK}, "concrete"),
        ("Concrete", {"match": "Conc*", **BRICK}, "masonry"),
        ("Газобетон", {"match": "*бетон*", "concrete_class": "B25"}, "masonry"),
        ("Газобетон", {"match": "Газобетон", "concrete_class": "B25"}, "concrete"),
    ],
)
def test_a_wide_pattern_does_not_overrule_a_name(described, element, name, entry, family):
    assert described(element(name), materials=[entry]).leaf.family == family


def test_grades_for_a_storey_or_the_project_leave_other_families_alone(described, element):
    assert (
        described(element("Brick", storey="1"), elements=[{"storey": 1, "concrete_class": "B25"}]).leaf.family
        == "masonry"
    )
    assert described(element("Timber"), project=BRICK).leaf.family == "timber"
    assert described(element(), project=BRICK).leaf.family == "masonry"
    assert described(element(kind="slab"), materials=[{"match": "", **BRICK}]).leaf.density == 2500


def test_what_is_skipped_and_what_is_not(described, element):
    assert statuses(described(element())) == [Status.INCOMPLETE]
    assert statuses(described(element("Steel", kind="column"))) == [Status.SKIPPED]
    assert statuses(described(element("Plaster", thickness=0.02))) == [Status.SKIPPED]
    assert statuses(described(element("Plaster", thickness=0.38))) == [Status.INCOMPLETE]
    assert statuses(described(element(name="Fence"), elements=[{"name": "fen*", "skip": True}])) == [
        Status.SKIPPED
    ]
    assert (
        statuses(described(element("Timber", kind="beam"))) == statuses(described(element(kind="slab"))) == []
    )


def test_a_hollow_brick_is_not_taken_for_a_solid_one(described, element):
    wall = element("КР-р-пу 250×120×88/1,4НФ/150/1,4/50")
    assert [problem.supply for problem in described(wall).problems] == ["Masonry_Material.VoidRatio"]
    assert not described(wall, project={"void_ratio": 0.3}).problems


def test_a_light_concrete_is_not_taken_for_a_heavy_one(described, element):
    wall, entry = element("Leichtbeton"), {"match": "Leicht*", "concrete_class": "B15"}
    assert [p.supply for p in described(wall, materials=[entry]).problems] == [
        "Concrete_Material.ConcreteKind"
    ]
    assert not described(wall, materials=[{**entry, "concrete_kind": "light"}]).problems


def test_a_kind_that_the_name_belies_is_pointed_out(described, element):
    assert "suggests aerated_block" in str(described(element("Газобетон"), project=BRICK).assumptions[-1])
    assert len(described(element("Кирпич"), project={"unit_kind": "silicate_brick"}).assumptions) == 1


@pytest.mark.parametrize(
    ("file", "leaves"),
    [
        ("revit23_ru", {("ADSK_Бетон_Газобетон 200х400", 400), ("ADSK_Бетон_Газобетон 200х400", 320)}),
        ("renga8_brick", {("Кирпич", 250)}),
    ],
)
def test_leaves_of_real_exports(shared, file, leaves):
    model = finish(read_building(open_model(shared / "models" / f"{file}.ifc"), None))
    found = [description.leaf for description in describe(model, load_settings()).values()]
    assert {(leaf.name, round(leaf.thickness * 1000)) for leaf in found if leaf.family == "masonry"} == leaves


def test_density(described, element, material):
    def brick(density):
        return element(material("Brick", Pset_MaterialCommon={"MassDensity": (density, DENSITY)}))

    assert described(brick(1500.0), materials=[{"match": "*", "density": "1700 kg/m3"}]).leaf.density == 1700
    assert (described(brick(1500.0)).leaf.density, described(brick(1500.0)).assumptions) == (1500, ())
    assert described(brick(1.8)).leaf.density == 1800
    assert "1800 kg/m³" in str(described(brick(0.0)).assumptions[0])
    assert described(element("Mystery")).leaf.density == 2500
    assert described(element("Mystery"), materials=[{"match": "*", **BRICK}]).leaf.density == 1800
    assert described(element("Paint", kind="slab", thickness=0.2)).leaf.density == 2500


def test_equal_inputs_are_described_once(building, element):
    model = building(
        element("Brick"), element("Brick"), element("Brick", sets={"Masonry_Member": {"Skip": True}})
    )
    first, second, third = describe(model, load_settings()).values()
    assert first is second
    assert first != third
    assert describe(model, load_settings())[1] == first


def test_entries_that_apply_to_nothing_are_noted(building, element):
    settings = {
        "materials": [{"match": "Br*"}, {"match": "Brick"}],
        "elements": [{"name": "W"}, {"name": "V"}],
    }
    notes = unused_entries(building(element("Brick", name="W")), load_settings(settings))
    assert [str(note).split(" in ")[0] for note in notes] == ['[[materials]] "Brick"', '[[elements]] "V"']

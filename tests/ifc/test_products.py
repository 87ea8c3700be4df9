from pytest import approx


def kinds(model):
    return {element.name: element.kind for element in model.building().elements}


def test_kinds(model):
    expected = {
        "IfcWallStandardCase": "wall",
        "IfcColumnStandardCase": "column",
        "IfcSlab": "slab",
        "IfcRoof": "roof",
        "IfcStairFlight": "stair",
        "IfcRamp": "stair",
        "IfcBeam": "beam",
        "IfcMember": "beam",
        "IfcPile": "footing",
        "IfcSpace": "space",
        "IfcCovering": "attachment",
    }
    for ifc_class in (*expected, "IfcDoor", "IfcCurtainWall"):
        model.product(ifc_class, model.box(), name=ifc_class)
    assert kinds(model) == expected


def test_roofs_and_stairs_count_once_and_mullions_not_at_all(model):
    def part(whole, ifc_class, name):
        model.aggregate(whole, model.product(ifc_class, model.box(), name=name))

    part(model.product("IfcRoof"), "IfcSlab", "pitch")
    part(model.product("IfcStair", model.box(), name="stair"), "IfcStairFlight", "flight")
    part(model.product("IfcCurtainWall"), "IfcMember", "transom")
    model.product("IfcMember", model.box(), name="mullion", PredefinedType="MULLION")
    model.product("IfcSlab", model.box(), name="flat", PredefinedType="ROOF")
    assert kinds(model) == {"pitch": "roof", "stair": "stair", "flat": "roof"}


def test_a_wall_of_blocks_and_a_lintel_gets_its_opening_in_every_part(any_model, measure):
    wall = any_model.product("IfcWall", at=(5, 0, 0))
    blocks = [
        any_model.product("IfcBuildingElementPart", any_model.box(2), at=(x, 0, 0), on=wall) for x in (0, 2)
    ]
    any_model.aggregate(
        wall, *blocks, any_model.product("IfcBeam", any_model.box(z=0.2), at=(0, 0, 3), on=wall)
    )
    any_model.opening(wall, any_model.box(1, 0.4, 1, at=(1.5, 0, 1)))
    (read,) = any_model.building().elements
    assert (len(read.solids), measure.volume(read)) == (3, approx(4 * 0.4 * 3.2 - 0.4))


def test_a_wall_of_walls_is_listed_and_its_parts_are_checked(model, measure):
    whole = model.product("IfcWall")
    model.aggregate(whole, model.wall(), model.wall(at=(4, 0, 0)))
    model.opening(whole, model.box(1, 0.4, 1, at=(1, 0, 1)))
    listed, *parts = model.building().elements
    assert (listed.solids, measure.problems(listed)[:8]) == ((), "skipped:")
    assert [measure.volume(part) for part in parts] == approx([4.4, 4.8])


def test_the_parts_of_a_wall_of_walls_inherit_what_they_lack(model):
    whole, plain, own = model.product("IfcWall"), model.wall(), model.wall(at=(4, 0, 0))
    model.aggregate(whole, plain, own)
    model.made_of(whole, "Brick")
    model.made_of(own, "Block")
    model.pset([whole], "Masonry_Material", UnitGrade="M100")
    model.pset([own], "Masonry_Material", UnitGrade="M50")
    for part, expected in ((plain, ("Brick", "M100")), (own, ("Block", "M50"))):
        read = model.read(part)
        assert (read.materials[0].name, read.properties["Masonry_Material"]["UnitGrade"].value) == expected


def test_forces_on_a_wall_of_walls_are_not_lost(model, measure):
    whole, part = model.product("IfcWall"), model.wall()
    model.aggregate(whole, part)
    model.pset([whole], "Masonry_Loads", AxialForce="900 kN")
    assert measure.problems(model.read(whole)).startswith("incomplete")
    assert "Masonry_Loads" not in model.read(part).properties


def test_a_wall_with_a_body_stands_for_the_parts_inside_it_only(model, measure):
    whole, inner, outer = model.wall(), model.wall(model.box(2)), model.wall(at=(0, 0, 3))
    model.aggregate(whole, inner, outer)
    assert [len(element.solids) for element in model.building().elements] == [1, 0, 1]
    assert measure.problems(model.read(inner)).startswith("skipped")


def test_a_core_inside_a_wall_is_checked(model):
    core = model.product("IfcColumn", model.box(0.4))
    model.aggregate(model.wall(), core)
    assert model.read(core).solids


def test_walls_that_are_parts_of_each_other_are_not_both_skipped(model):
    one, other = model.wall(), model.wall()
    model.aggregate(one, other)
    model.aggregate(other, one)
    assert any(element.solids for element in model.building().elements)


def test_repeated_global_ids(model):
    one, other = model.wall(), model.wall()
    other.GlobalId = one.GlobalId
    assert [element.id for element in model.building().elements] == [one.id(), other.id()]


def test_storeys_by_their_placement_and_parts_by_their_whole(sketch):
    model = sketch(millimetres=True)
    upper = model.product("IfcBuildingStorey", at=(0, 0, 3.35), name="Upper", Elevation=2850.0)
    model.product("IfcBuildingStorey", name="Lower")
    roof, pitch = model.product("IfcRoof"), model.product("IfcSlab", model.box())
    model.aggregate(roof, pitch)
    model.root("IfcRelContainedInSpatialStructure", RelatedElements=[roof], RelatingStructure=upper)
    model.aggregate(upper, model.product("IfcSpace", model.box(), LongName="Kitchen"))
    building = model.building()
    assert [(s.name, s.level, s.elevation) for s in building.storeys] == [
        ("Lower", 0, 0),
        ("Upper", approx(3.35), approx(2.85)),
    ]
    assert [(one.storey, one.type_name) for one in building.elements] == [("Upper", ""), ("Upper", "Kitchen")]

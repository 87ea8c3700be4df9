import numpy as np
import pytest
from pytest import approx


def act(model, holder, ifc_class, load, source=None, **attributes):
    attributes.setdefault("GlobalOrLocal", "GLOBAL_COORDS")
    action = model.root(ifc_class, "Tank", AppliedLoad=load, **attributes)
    model.root("IfcRelConnectsStructuralActivity", RelatingElement=holder, RelatedStructuralActivity=action)
    if source:
        group = model.root(
            "IfcStructuralLoadGroup", PredefinedType="LOAD_CASE", ActionType="VARIABLE_Q", ActionSource=source
        )
        model.root("IfcRelAssignsToGroup", RelatedObjects=[action], RelatingGroup=group)
    return action


def topology(model, *corners):
    vertices = [model.new("IfcVertexPoint", model.point(*corner)) for corner in corners]
    if len(corners) > 2:
        loop = model.new("IfcPolyLoop", [vertex.VertexGeometry for vertex in vertices])
        item = model.new("IfcFace", [model.new("IfcFaceOuterBound", loop, True)])
    else:
        item = model.new("IfcEdge", *vertices) if len(corners) == 2 else vertices[0]
    drawn = model.new("IfcTopologyRepresentation", model.context, "Reference", None, [item])
    return model.new("IfcProductDefinitionShape", None, None, [drawn])


def member(model, element, ifc_class, *corners, **attributes):
    item = model.root(ifc_class, Representation=topology(model, *corners), **attributes)
    model.root("IfcRelAssignsToProduct", RelatedObjects=[item], RelatingProduct=element)
    return item


def test_a_point_force_in_the_projects_units(any_model):
    any_model.declare(any_model.si("FORCEUNIT", "NEWTON", "KILO"))
    wall, load = any_model.wall(), any_model.new("IfcStructuralLoadSingleForce", ForceZ=-50.0)
    act(
        any_model,
        wall,
        "IfcStructuralPointAction",
        load,
        "SNOW_S",
        Representation=topology(any_model, (1, 0.2, 3)),
    )
    (action,) = any_model.read(wall).actions
    assert (action.name, action.nature, action.spread, action.force) == (
        "Tank",
        "snow",
        "point",
        (0, 0, -50e3),
    )
    assert np.array(action.points) == approx(np.array([[1, 0.2, 3]]))


def test_a_line_load_on_a_whole_wall_in_its_local_axes(model):
    wall = model.wall(x=(0, 1, 0))
    load = model.new("IfcStructuralLoadLinearForce", None, 0.0, 100.0, -1000.0, 10.0)
    act(model, wall, "IfcStructuralLinearAction", load, "DEAD_LOAD_G", GlobalOrLocal="LOCAL_COORDS")
    (action,) = model.read(wall).actions
    assert (action.nature, action.spread, action.points) == ("permanent", "line", ())
    assert [*action.force, *action.moment] == approx([-400, 0, -4000, 0, 40, 0])


@pytest.mark.parametrize(("length", "force"), [("TRUE_LENGTH", -500), ("PROJECTED_LENGTH", -400)])
def test_a_line_load_through_a_sloping_member(model, length, force):
    beam = model.product("IfcBeam", model.box())
    item = member(model, beam, "IfcStructuralCurveMember", (0, 0, 0), (4, 0, 3))
    act(
        model,
        item,
        "IfcStructuralLinearAction",
        model.new("IfcStructuralLoadLinearForce", LinearForceZ=-100.0),
        ProjectedOrTrue=length,
    )
    (action,) = model.read(beam).actions
    assert (action.force, action.nature) == (approx((0, 0, force)), "other")


def test_area_loads_on_a_drawn_face_and_on_a_whole_slab_of_two_layers(model):
    slab = model.product("IfcSlab", model.box(5, 4, 0.2), model.box(5, 4, 0.1, at=(0, 0, 0.2)))
    item = member(model, slab, "IfcStructuralSurfaceMember", (0, 0, 0), (3, 0, 0), (3, 2, 0), (0, 2, 0))
    for holder in (item, slab):
        load = model.new("IfcStructuralLoadPlanarForce", PlanarForceZ=-2000.0)
        act(model, holder, "IfcStructuralPlanarAction", load, "LIVE_LOAD_Q")
    drawn, whole = model.read(slab).actions
    assert (drawn.force[2], len(drawn.points), whole.force[2]) == approx((-12e3, 4, -40e3))


def test_an_action_that_cannot_be_read_is_a_problem(model, measure):
    wall = model.wall()
    act(model, wall, "IfcStructuralPlanarAction", model.new("IfcStructuralLoadTemperature", None, 20.0))
    assert "incomplete: The structural action Tank cannot be read" in measure.problems(model.read(wall))


def test_an_action_on_a_joint_is_a_problem_for_all_that_meet_there(model, measure):
    joint = model.root("IfcStructuralPointConnection", Representation=topology(model, (0, 0, 3)))
    columns = [model.product("IfcColumn", model.box(0.4), at=(0, 0, z)) for z in (0, 3)]
    for column in columns:
        item = member(model, column, "IfcStructuralCurveMember", (0, 0, 0), (0, 0, 3))
        model.root(
            "IfcRelConnectsStructuralMember", RelatingStructuralMember=item, RelatedStructuralConnection=joint
        )
    act(model, joint, "IfcStructuralPointAction", model.new("IfcStructuralLoadSingleForce", ForceZ=-1.0))
    assert all("cannot be read" in measure.problems(model.read(column)) for column in columns)


def test_actions_on_nothing_of_ours_are_counted(model):
    item = model.root("IfcStructuralSurfaceMember")
    act(
        model, item, "IfcStructuralPlanarAction", model.new("IfcStructuralLoadPlanarForce", PlanarForceZ=-1.0)
    )
    assert str(model.building().notes[0]).endswith("on no wall, column, beam or slab: 1.")

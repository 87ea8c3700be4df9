from math import pi, sin, tau

import numpy as np
import pytest
from pytest import approx

from ifc_masonry.ifc.solids import kernel

CUBE = [(x, y, z) for z in (0, 3) for x, y in ((0, 0), (4, 0), (4, 0.4), (0, 0.4))]
FACES = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


@pytest.fixture
def no_kernel(monkeypatch):
    for name in ("item_mesh", "product_mesh"):
        monkeypatch.setattr(kernel, name, lambda *_: pytest.fail("a common shape went to the kernel"))


def clip(model, solid, at, normal, boundary=None, agreement=False):
    plane = model.new("IfcPlane", model.axes(at, z=normal, x=(0, 1, 0)))
    if boundary:
        half = model.new(
            "IfcPolygonalBoundedHalfSpace", plane, agreement, model.axes(), model.polyline(boundary)
        )
    else:
        half = model.new("IfcHalfSpaceSolid", plane, agreement)
    return model.new("IfcBooleanClippingResult", "DIFFERENCE", solid, half)


@pytest.mark.usefixtures("no_kernel")
class TestDirect:
    def test_a_wall_stands_where_its_placements_put_it(self, any_model, measure):
        storey = any_model.product("IfcBuildingStorey", at=(10, 0, 3))
        wall = any_model.read(any_model.wall(at=(1, 2, 0), x=(0, 1, 0), on=storey))
        assert measure.bounds(wall) == approx([10.6, 2, 3, 11, 6, 6])
        assert measure.volume(wall) == approx(4.8)
        assert wall.placement[:3, 0] == approx([0, 1, 0])

    @pytest.mark.parametrize("turn", [1, -1])
    @pytest.mark.parametrize(("direction", "height"), [((0, 0, 1), 2), ((0, 0, -1), 2), ((3, 0, 4), 1.6)])
    def test_an_extrusion_faces_outward_however_it_is_drawn(self, model, measure, turn, direction, height):
        ell = model.polyline([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)][::turn])
        assert measure.volume(model.read(model.wall(model.extrude(ell, 2, direction)))) == approx(3 * height)

    def test_a_profile_with_a_void(self, model, measure):
        outer, inner = (model.polyline([(-s, -s), (s, -s), (s, s), (-s, s)]) for s in (1, 0.5))
        profile = model.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, [inner])
        assert measure.volume(model.read(model.wall(model.extrude(profile, 2)))) == approx(6)

    def test_a_round_column_keeps_its_area(self, any_model, measure):
        profile = any_model.new(
            "IfcCircleProfileDef", "AREA", None, any_model.flat_axes(), 0.2 * any_model.scale
        )
        column = any_model.read(any_model.product("IfcColumn", any_model.extrude(profile, 3)))
        assert measure.volume(column) == approx(pi * 0.04 * 3)

    def test_an_i_section_has_its_fillets(self, model, measure):
        profile = model.new("IfcIShapeProfileDef", "AREA", None, None, 0.15, 0.3, 0.0071, 0.0107, 0.015)
        area = 2 * 0.15 * 0.0107 + (0.3 - 2 * 0.0107) * 0.0071 + (4 - pi) * 0.015**2
        assert measure.volume(model.read(model.product("IfcBeam", model.extrude(profile, 1)))) == approx(
            area, 1e-3
        )

    @pytest.mark.parametrize("degrees", [False, True])
    def test_a_curved_wall_from_trimmed_circles(self, model, measure, degrees):
        turn = 360 if degrees else tau
        if degrees:
            radian = model.si("PLANEANGLEUNIT", "RADIAN")
            factor = model.new("IfcMeasureWithUnit", model.new("IfcPlaneAngleMeasure", pi / 180), radian)
            none = model.new("IfcDimensionalExponents", *[0] * 7)
            model.declare(model.new("IfcConversionBasedUnit", none, "PLANEANGLEUNIT", "degree", factor))

        def arc(radius):
            trims = [[model.new("IfcParameterValue", share * turn)] for share in (0.75, 0.25)]
            circle = model.new("IfcCircle", model.flat_axes(), radius)
            return model.new("IfcTrimmedCurve", circle, *trims, True, "PARAMETER")

        ends = [model.polyline(points, closed=False) for points in ([(0, 3), (0, 2.6)], [(0, -2.6), (0, -3)])]
        runs = [(arc(3.0), True), (ends[0], True), (arc(2.6), False), (ends[1], True)]
        segments = [
            model.new("IfcCompositeCurveSegment", "CONTINUOUS", sense, curve) for curve, sense in runs
        ]
        wall = model.read(model.wall(model.extrude(model.new("IfcCompositeCurve", segments, False), 3)))
        assert measure.volume(wall) == approx(pi / 2 * (9 - 2.6**2) * 3, 2e-3)
        assert measure.bounds(wall) == approx([0, -3, 0, 3, 3, 3], abs=1e-3)

    @pytest.mark.parametrize("middle", [0.5, -1.0, 2.0])
    def test_an_arc_through_three_points(self, model, measure, middle):
        points = model.new("IfcCartesianPointList2D", [(-1.0, 0.0), (0.0, middle), (1.0, 0.0)])
        segments = [model.new("IfcArcIndex", (1, 2, 3)), model.new("IfcLineIndex", (3, 1))]
        wall = model.read(model.wall(model.extrude(model.new("IfcIndexedPolyCurve", points, segments), 1)))
        radius, angle = (1 + middle**2) / abs(2 * middle), 4 * np.arctan(abs(middle))
        assert measure.volume(wall) == approx(radius**2 / 2 * (angle - sin(angle)), 5e-3)

    @pytest.mark.parametrize(("agreement", "volume"), [(False, 4 * 2.5 * 0.4), (True, 4 * 0.5 * 0.4)])
    def test_a_plane_clips_the_side_that_its_flag_names(self, any_model, measure, agreement, volume):
        solid = clip(any_model, any_model.box(), (0, 0, 3), (1, 0, 4), agreement=agreement)
        assert measure.volume(any_model.read(any_model.wall(solid))) == approx(volume)

    def test_bounded_half_spaces_step_a_wall_and_leave_no_fins(self, any_model, measure):
        solid = any_model.box()
        for start, level in ((1, 2.5), (2, 2.0)):
            boundary = [(start, 0), (start + 1, 0), (start + 1, 0.4), (start, 0.4)]
            solid = clip(any_model, solid, (0, 0, level), (0, 0, 1), boundary)
        wall = any_model.read(any_model.wall(solid))
        assert measure.volume(wall) == approx(10.5 * 0.4)
        assert measure.surface(wall) == approx(2 * 10.5 + 16 * 0.4)

    def test_a_bounded_half_space_with_an_upright_plane(self, model, measure):
        solid = clip(model, model.box(), (3, 0, 0), (1, 0, 0), [(2, 0), (5, 0), (5, 0.2), (2, 0.2)])
        assert measure.volume(model.read(model.wall(solid))) == approx(4.8 - 1 * 0.2 * 3)

    @pytest.mark.parametrize(("operator", "length"), [("UNION", 7), ("INTERSECTION", 1), ("DIFFERENCE", 3)])
    def test_booleans_of_solids(self, model, measure, operator, length):
        solid = model.new("IfcBooleanResult", operator, model.box(), model.box(at=(3, 0, 0)))
        assert measure.volume(model.read(model.wall(solid))) == approx(length * 1.2)

    def test_a_mapped_item_is_mirrored_scaled_and_moved(self, any_model, measure):
        item = any_model.mapped(any_model.source(any_model.box()), (1, 0, 0), (-1, 0, 0), (0, 1, 0), 0.5)
        wall = any_model.read(any_model.wall(item))
        assert measure.bounds(wall) == approx([-1, 0, 0, 1, 0.2, 1.5])
        assert measure.volume(wall) == approx(0.6)

    @pytest.mark.parametrize("turn", [1, -1])
    def test_a_brep_even_inside_out(self, any_model, measure, turn):
        wall = any_model.wall(any_model.brep(CUBE, [face[::turn] for face in FACES]))
        any_model.opening(wall, any_model.box(1, 0.4, 1, at=(1, 0, 1)))
        assert measure.volume(any_model.read(wall)) == approx(4.4)

    def test_face_sets(self, model, measure):
        points = model.new("IfcCartesianPointList3D", [[float(c) for c in corner] for corner in CUBE])
        quads = [[i + 1 for i in face] for face in FACES]
        faces = [model.new("IfcIndexedPolygonalFace", quad) for quad in quads]
        triangles = [t for a, b, c, d in quads for t in ((a, b, c), (a, c, d))]
        wall = model.wall(
            model.new("IfcPolygonalFaceSet", Coordinates=points, Faces=faces),
            model.new("IfcTriangulatedFaceSet", Coordinates=points, CoordIndex=triangles),
        )
        assert len(model.read(wall).solids) == 2
        assert measure.volume(model.read(wall)) == approx(9.6)

    @pytest.mark.parametrize("short", [0, 1e-12, 2e-5])
    @pytest.mark.parametrize("at", [(0, 0, 0), (7_400_000.123, 4_700_000.456, 800)])
    def test_a_flush_opening_leaves_no_skin_even_far_away(self, model, measure, short, at):
        wall = model.wall(at=at, x=(3, 1, 0))
        model.opening(wall, model.box(1, 0.4 - 2 * short, 2, at=(1, short, short)))
        read = model.read(wall)
        assert measure.volume(read) == approx(4.0, 1e-5)
        assert measure.surface(read) == approx(2 * 10 + 18 * 0.4, 1e-5)

    def test_a_body_drawn_far_from_its_placement(self, model, measure):
        far = np.array([7_400_000.0, 4_700_000.0, 0.0])
        wall = model.wall(model.box(at=far.tolist()))
        model.opening(wall, model.box(1, 1, 1, at=(far + np.array([1, -0.3, 1])).tolist()))
        assert measure.volume(model.read(wall)) == approx(4.4)

    def test_openings_that_touch_come_in_pieces_or_miss(self, model, measure):
        wall = model.wall()
        model.opening(wall, model.box(0.7, 0.2, 1, at=(1, 0, 1)), model.box(0.7, 0.2, 1, at=(1, 0.2, 1)))
        model.opening(wall, model.box(0.3, 0.4, 1, at=(1.7, 0, 1)))
        model.opening(wall, model.box(1, 1, 1, at=(9, 0, 1)))
        read = model.read(wall)
        assert (measure.volume(read), measure.surface(read)) == approx((4.4, 2 * 11 + 18 * 0.4))
        assert not read.problems

    def test_a_niche_keeps_its_back(self, model, measure):
        wall = model.wall()
        model.opening(wall, model.box(1, 0.399, 1, at=(1, 0, 1)))
        assert measure.volume(model.read(wall)) == approx(4.8 - 0.399)

    def test_the_body_is_found_after_an_axis(self, model, measure):
        wall = model.wall()
        axis = model.representation([model.polyline([(0, 0), (9, 0)], closed=False)], "Axis", "Curve2D")
        wall.Representation.Representations = (axis, *wall.Representation.Representations)
        assert measure.volume(model.read(wall)) == approx(4.8)


class TestKernel:
    def test_an_uncommon_profile_still_gets_its_openings(self, any_model, measure):
        size = [side * any_model.scale for side in (2, 1, 0.1)]
        tube = any_model.new("IfcRectangleHollowProfileDef", "AREA", None, any_model.flat_axes(), *size)
        wall = any_model.wall(any_model.extrude(tube, 3), at=(5, 0, 0))
        any_model.opening(wall, any_model.box(0.5, 1, 1, at=(0, 0, 1)))
        read = any_model.read(wall)
        assert measure.volume(read) == approx((2 - 1.8 * 0.8) * 3 - 0.05)
        assert measure.bounds(read) == approx([4, -0.5, 0, 6, 0.5, 3])

    def test_a_brep_with_one_face_turned_inward(self, model, measure):
        wall = model.read(model.wall(model.brep(CUBE, [FACES[0][::-1], *FACES[1:]])))
        assert measure.volume(wall) == approx(4.8)
        assert not wall.problems

    def test_an_opening_that_the_kernel_did_not_cut_is_a_problem(self, model, measure, monkeypatch):
        # The top is in two halves, whose new corners the sides do not have.
        faces = [FACES[0], (4, 8, 9, 7), (8, 5, 6, 9), *FACES[2:]]
        wall = model.wall(model.brep([*CUBE, (2, 0, 3), (2, 0.4, 3)], faces))
        assert not model.read(wall).problems
        uncut = model.read(wall).solids[0]
        model.opening(wall, model.box(1, 1, 1, at=(1, -0.3, 1)))
        read = model.read(wall)
        assert measure.volume(read) == approx(4.4)
        assert not read.problems
        monkeypatch.setattr(kernel, "product_mesh", lambda *_: uncut)
        assert "could not be cut" in measure.problems(model.read(wall))


class TestBadShapes:
    @pytest.fixture(autouse=True)
    def _a_good_wall_is_still_read(self, model, measure):
        good = model.wall(at=(0, 9, 0))
        yield
        assert measure.volume(model.read(good)) == approx(4.8)

    @pytest.mark.parametrize("sizes", [(4, 0.4, 0), (4, 0.4, -3), (0, 0.4, 3), (4, -0.4, 3), (4, 1e300, 3)])
    def test_impossible_sizes(self, model, measure, sizes):
        wall = model.read(model.wall(model.box(*sizes)))
        assert not wall.solids
        assert measure.problems(wall).startswith("incomplete: Its shape is malformed")

    def test_one_bad_item_among_good_ones(self, model, measure):
        wall = model.read(model.wall(model.box(), model.box(z=0)))
        assert len(wall.solids) == 1
        assert "malformed" in measure.problems(wall)

    def test_no_body(self, model, measure):
        assert "no 3D body" in measure.problems(model.read(model.product("IfcColumn")))

    def test_an_open_shell(self, model, measure):
        assert "not a closed" in measure.problems(model.read(model.wall(model.brep(CUBE, FACES[:-1]))))

    def test_an_opening_that_takes_the_whole_wall(self, model, measure):
        wall = model.wall()
        model.opening(wall, model.box())
        assert measure.problems(model.read(wall)).startswith("incomplete")

    @pytest.mark.parametrize("depth", [None, 0])
    def test_an_opening_without_a_usable_shape(self, model, measure, depth):
        wall = model.wall()
        model.opening(wall, *([] if depth is None else [model.box(1, 1, depth)]))
        assert "could not be cut" in measure.problems(model.read(wall))

    def test_a_cyclic_placement(self, model, measure):
        one = model.wall()
        other = model.wall(on=one)
        one.ObjectPlacement.PlacementRelTo = other.ObjectPlacement
        assert "refers to itself" in measure.problems(model.read(one))

    def test_parallel_axes(self, model, measure):
        assert "placement" in measure.problems(model.read(model.wall(x=(0, 0, 1))))

    def test_shapes_that_contain_themselves(self, model, measure):
        solid = clip(model, model.box(), (0, 0, 2), (0, 0, 1))
        solid.FirstOperand = solid
        source = model.source(model.box())
        item = model.mapped(source)
        source.MappedRepresentation.Items = [item]
        for wall in (model.wall(solid), model.wall(item)):
            assert "malformed" in measure.problems(model.read(wall))

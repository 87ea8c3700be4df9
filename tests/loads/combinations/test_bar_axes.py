"""A pier of 1000 x 380 mm, of M100 on M50, under a table of LIRA's. It carries about 530 kN."""

import pytest
from pytest import approx

from ifc_masonry import Status, check
from sample_models.builder import Builder
from tests.buildings import element, run, two_walls

BRICK = {"match": "*", "unit_kind": "clay_brick", "unit_grade": "M100", "mortar_grade": "M50"}


@pytest.fixture
def pier(tmp_path):
    def checked(*pages, columns="My (кН*м);Mz (кН*м)", **project):
        b = Builder()
        b.storey("Ground", 0)
        b.wall("Pier", (0, 0), (1, 0), 0.38, 0, 2.8)
        files = [tmp_path / f"{number}.csv" for number in range(len(pages))]
        for file, row in zip(files, pages, strict=True):
            file.write_text(f"Name;№ РСН;N (кН);{columns}\nPier;1;{row}", encoding="utf-8")
        settings = {"materials": [BRICK], "project": {"support": "pinned", **project}}
        return check(
            b.write(tmp_path / "pier.ifc"), settings | {"forces": {"program": "lira", "file": files}}
        )

    return checked


@pytest.mark.parametrize(
    ("row", "project", "status"),
    [
        ("-200;2;2", {}, Status.PASS),
        ("-700;2;1", {}, Status.FAIL),
        # e = 200 mm is well inside the pier's length, and outside its thickness.
        ("-200;0;40", {}, Status.INCOMPLETE),
        ("-200;40;0", {}, Status.INCOMPLETE),
        ("-200;0;40", {"out_of_plane_moment": "My"}, Status.PASS),
        ("-200;0;40", {"out_of_plane_moment": "Mz"}, Status.FAIL),
    ],
)
def test_the_axes_are_asked_for_only_where_they_decide(pier, row, project, status):
    (found,) = pier(row, **project).elements
    assert found.status is status
    asked = any("Which moment" in str(reason.message) for reason in found.reasons)
    assert asked == (status is Status.INCOMPLETE)


@pytest.mark.parametrize(("force", "status"), [(200, Status.INCOMPLETE), (700, Status.FAIL)])
def test_a_table_with_no_moments_gives_no_pass(pier, force, status):
    assert pier(f"{-force};0", columns="Note").elements[0].status is status


def test_the_settings_may_name_several_tables(pier):
    assert pier("-200;0;0", "-700;0;0", "-100;0;0").elements[0].status is Status.FAIL


def test_the_wall_beneath_gets_a_combination_once_however_many_sections_have_it(tmp_path):
    def beneath(*forces):
        file = tmp_path / "forces.csv"
        file.write_text("Name;Case;AxialForce, kN\n" + "".join(f"South 2;C1;{force}\n" for force in forces))
        return element(run(two_walls(storeys=2), forces={"file": file}), "South 1").utilisation

    assert beneath(2900) < beneath(2900, 3000) == approx(beneath(3000))


@pytest.mark.parametrize(("row", "listed"), [("-200;0;0", True), ("-200;1;1", False)])
def test_forces_with_no_moment_are_listed_as_an_assumption(pier, row, listed):
    assert any("have no moment" in str(text) for text in pier(row).elements[0].assumptions) == listed

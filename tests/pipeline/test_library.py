"""The library as its users call it."""

import shutil
from pathlib import Path

import ifcopenshell
import pytest

import ifc_masonry
from ifc_masonry import Status, check
from ifc_masonry.ifc import assign_properties
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from ifc_masonry.reports import json
from ifc_masonry.text.translation import translator
from sample_models import make
from tests.buildings import WIND, box, element, settings

SAMPLES = Path(make.__file__).parent


def test_every_public_name_is_there():
    assert all(getattr(ifc_masonry, name) for name in ifc_masonry.__all__)


def test_the_house_passes_from_a_path_with_its_settings_beside_it():
    result = check(SAMPLES / "house/house.ifc")
    assert {element.status for element in result.elements} == {Status.PASS}


def test_the_block_fails_where_it_was_meant_to_and_nowhere_else():
    result = check(SAMPLES / "block/block.ifc")
    failing = {element.name for element in result.elements if element.status != Status.PASS}
    assert failing == {
        "Shop column",
        "Facade south, floor 1",
        "Spine, floor 1",
        "Spine, floor 1, east",
        "Store partition",
    }
    assert result.counts[Status.FAIL] == 5 and result.permanent.unresolved == 0


@pytest.mark.parametrize("name", ["block", "house"])
def test_the_samples_are_what_their_script_makes(name):
    def products(file):
        return [(product.GlobalId, product.Name) for product in file.by_type("IfcProduct")]

    saved = ifcopenshell.open(str(SAMPLES / name / f"{name}.ifc"))
    assert products(getattr(make, name)().file) == products(saved)


def test_checking_changes_nothing_and_writing_back_is_a_step_of_its_own(tmp_path):
    file = ifcopenshell.open(str(shutil.copy(SAMPLES / "house/house.ifc", tmp_path)))
    before = file.to_string()
    result = check(file, SAMPLES / "house/masonry.toml")
    assert file.to_string() == before
    ifc_masonry.write_back(file, result)
    assert "Masonry_Result" in file.to_string()


def test_the_concrete_norm_can_be_named_as_the_edition():
    assert check(box().file, settings(norm="sn-kr-52-02")).counts[Status.PASS] == 4


def test_with_no_settings_members_are_found_and_nothing_passes():
    result = check(box().file)
    assert all(element.members and element.status == Status.INCOMPLETE for element in result.elements)


@pytest.mark.parametrize(
    "change",
    [
        {"Masonry_Material.UnitGrade": "M200"},
        {"Masonry_Material.Density": "1200 kg/m3"},
        {"Masonry_Member.Role": "partition"},
        {"Masonry_Loads.AxialForce": "3000 kN"},
    ],
)
def test_a_second_run_after_an_edit_gives_what_a_first_run_would(change):
    b, checker, given = box(storeys=2, openings=[(2, 2, 0.9, 1.5)]), Checker(), settings(wind=WIND)
    first = finish(checker.run(b.file, given))
    assign_properties(b.file, [wall for wall in b.file.by_type("IfcWall") if wall.Name == "South 2"], change)
    again, afresh = (
        json.render(result, translator("en"))
        for result in (finish(checker.run(b.file, given)), check(b.file, given))
    )
    assert again == afresh != json.render(first, translator("en"))


def test_a_second_run_keeps_the_results_that_no_change_touched():
    b, checker, given = box(storeys=2), Checker(), settings()
    first = finish(checker.run(b.file, given))
    assign_properties(b.file, b.file.by_type("IfcWall")[:1], {"Masonry_Material.MortarGrade": "M100"})
    again = finish(checker.run(b.file, given))
    assert element(again, "North 2") is element(first, "North 2")
    assert element(again, "South 1") != element(first, "South 1")

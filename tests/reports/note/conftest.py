from functools import cache
from pathlib import Path

import pytest

import ifc_masonry
from ifc_masonry.reports.note import write_report
from ifc_masonry.rules.member import check_member
from sample_models.builder import Builder, rectangle

BLOCK = Path(__file__).resolve().parents[3] / "sample_models" / "block"

SETTINGS = """
[[materials]]
match = "*brick*"
unit_kind = "clay_brick"
unit_grade = "M100"
mortar_grade = "M50"
density = "1800 kg/m3"

[floors]
kind = "precast"
finishes = "1.5 kPa"
live = "1.5 kPa"

[roof]
finishes = "2 kPa"
snow = "0.7 kPa"
"""

PIER = """
shape = "pier"
width = "1160 mm"
thickness = "510 mm"
height = "2.8 m"
free_length = "6 m"
support = "precast"
role = "load_bearing"
unit_kind = "clay_brick"
unit_grade = "M100"
mortar_grade = "M50"

[[forces]]
axial_force = "900 kN"
moment_out_of_plane = "45 kNm"
"""


@pytest.fixture(scope="session")
def block():
    return ifc_masonry.check(BLOCK / "block.ifc", BLOCK / "masonry.toml")


@pytest.fixture(scope="session")
def block_note(block, tmp_path_factory):
    """The path of the sample block's note with the given suffix."""

    @cache
    def written(suffix):
        path = tmp_path_factory.mktemp("note") / f"block{suffix}"
        write_report(block, path)
        return path

    return written


@pytest.fixture(scope="session")
def member(tmp_path_factory):
    """The result for a member file: an overloaded pier, unless another text is given."""

    def checked(text=PIER):
        path = tmp_path_factory.mktemp("member") / "member.toml"
        path.write_text(text, encoding="utf-8")
        return check_member(path)

    return checked


@pytest.fixture(scope="session")
def hut(tmp_path_factory):
    """The result for a room with a wall of each name, and a roof if there are walls."""

    def checked(names, storey="Ground floor", material="Brick", file="hut.ifc"):
        folder, builder = tmp_path_factory.mktemp("hut"), Builder()
        builder.storey(storey, 0.0)
        corners = rectangle(0.0, 0.0, 5.0, 4.0)
        for name, start, end in zip(names, corners, corners[1:] + corners[:1], strict=False):
            builder.wall(name, start, end, 0.38, 0.0, 2.8, [(1.5, 1.0, 0.9, 1.4)], material)
        builder.slab("Roof", rectangle(-0.19, -0.19, 5.19, 4.19), 3.0, 0.2, "ROOF")
        (folder / "masonry.toml").write_text(SETTINGS, encoding="utf-8")
        return ifc_masonry.check(builder.write(folder / file), folder / "masonry.toml")

    return checked

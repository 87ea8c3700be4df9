"""Small buildings whose loads can be worked out by hand, and short ways to read a result."""

from ifc_masonry import check, load_settings
from ifc_masonry.ifc import read_building
from ifc_masonry.inputs.describe import describe
from ifc_masonry.loads.combinations.design_forces import NAMES, combine
from ifc_masonry.loads.combinations.stated_shares import member_forces
from ifc_masonry.loads.gravity.load_paths import LoadPaths
from ifc_masonry.loads.gravity.loaded_members import take_down
from ifc_masonry.loads.horizontal.lateral import share_horizontal
from ifc_masonry.loads.horizontal.scheme import find_scheme
from ifc_masonry.members.division import find_members
from ifc_masonry.progress import finish
from ifc_masonry.rules import load_edition
from ifc_masonry.structure.whole import build_structure
from sample_models.builder import Builder, rectangle

EDITION = load_edition("sn-kr-51-01")
G = 9.80665
BRICK, CONCRETE = 1800 * G / 1e3, 2500 * G / 1e3  # kN/m3

SETTINGS = {
    "materials": [
        {
            "match": "Brick",
            "unit_kind": "clay_brick",
            "unit_grade": "M100",
            "mortar_grade": "M50",
            "density": "1800 kg/m3",
        },
        {"match": "Concrete", "density": "2500 kg/m3"},
        {"match": "Timber", "density": "500 kg/m3"},
    ],
    "floors": {"kind": "precast", "span": "short", "finishes": "1 kPa", "live": "2 kPa"},
    "roof": {"finishes": "1.5 kPa", "snow": "1 kPa"},
}
WIND = {"pressure": "0.5 kPa", "terrain": "A"}


def settings(**changes):
    """`changes` are laid over the tables of SETTINGS; None takes a table away."""
    tables = dict(SETTINGS)
    for key, value in changes.items():
        tables[key] = {**tables.get(key, {}), **value} if isinstance(value, dict) else value
    return load_settings({key: value for key, value in tables.items() if value is not None})


def run(builder, **changes):
    return check(builder.file, settings(**changes))


def forces(builder, name, index=0, **changes):
    """A member's design forces in kN and kNm, by place, combination and the rules' name for the force."""
    given, building = settings(**changes), finish(read_building(builder.file))
    descriptions = describe(building, given)
    structure = finish(build_structure(building, descriptions, given))
    paths = LoadPaths(structure, finish(find_members(structure)), given)
    gravity = finish(take_down(paths))
    horizontal = finish(share_horizontal(gravity, find_scheme(paths, descriptions, EDITION)))
    (number,) = (element.id for element in building.elements if element.name == name)
    members = [gravity.members[member] for member in gravity.schedule.by_element[number]]
    loaded = members[index]
    stated = member_forces(number, members, gravity)[0].get(loaded.member)
    (derived,) = combine([(loaded, horizontal[loaded.member])], gravity.cases)
    found = {}
    for own in filter(None, (stated, derived)):
        for cut, values in zip(own.cuts, own.values, strict=True):
            found["stated forces" if own.stated else str(cut.place)] = {
                str(case).replace(", most loaded strip", ""): {
                    "special": special,
                    **dict(zip(NAMES, row / 1e3, strict=True)),
                }
                for case, special, row in zip(own.combinations, own.special, values.T, strict=True)
            }
    return found


def element(result, name):
    (found,) = (element for element in result.elements if element.name == name)
    return found


def member(result, name, index=0):
    return element(result, name).members[index]


def kilonewtons(member):
    return member.loads.permanent / 1e3, member.loads.live / 1e3


def check_of(member, family):
    return next(check for check in member.checks if check.id.startswith(family))


def box(storeys=1, length=10.0, width=6.0, thickness=0.38, openings=(), builder=None, sets=None, height=2.8):
    """Four walls under 200 mm slabs that cover them. The long walls run through the corners.

    `length` and `width` are outside sizes. Walls are named `South 1`, `West 2`; `openings` and `sets`
    are the south's.
    """
    b, half, pitch = builder or Builder(), thickness / 2, height + 0.2
    for number in range(1, storeys + 1):
        level = (number - 1) * pitch
        b.storey(f"Storey {number}", level)
        b.wall(f"South {number}", (0, half), (length, half), thickness, level, height, openings, sets=sets)
        b.wall(f"North {number}", (length, width - half), (0, width - half), thickness, level, height)
        b.wall(f"West {number}", (half, width - thickness), (half, thickness), thickness, level, height)
        ends = (length - half, thickness), (length - half, width - thickness)
        b.wall(f"East {number}", *ends, thickness, level, height)
        kind = "ROOF" if number == storeys else "FLOOR"
        b.slab(f"Slab {number}", rectangle(0, 0, length, width), level + pitch, 0.2, kind)
    return b


def two_walls(storeys=1, length=8.0, span=6.0, openings=(), builder=None, sets=None):
    """A slab on two 380 mm walls, flush with their outer faces: each takes half of everything."""
    b = builder or Builder()
    for number in range(1, storeys + 1):
        level = (number - 1) * 3.0
        b.storey(f"Storey {number}", level)
        b.wall(f"South {number}", (0, 0.19), (length, 0.19), 0.38, level, 2.8, openings, sets=sets)
        b.wall(f"North {number}", (0, span - 0.19), (length, span - 0.19), 0.38, level, 2.8)
        kind = "ROOF" if number == storeys else "FLOOR"
        b.slab(f"Slab {number}", rectangle(0, 0, length, span), level + 3.0, 0.2, kind)
    return b


ROOF = 0.2 * CONCRETE + 1.5
FLOOR = 0.2 * CONCRETE + 1.0
"""Permanent load, kN/m2."""


WALL = 0.38 * 2.8 * BRICK
"""Of a metre of one storey."""


def said(result, name):
    found = element(result, name)
    return " ".join(str(text) for text in (*(reason.message for reason in found.reasons), *found.notes))


def free_length(member):
    steps = check_of(member, "slenderness").working().calculation.steps
    (length,) = (step.value for step in steps if step.symbol == "l_free")
    return length.value / (1e3 if length.unit == "mm" else 1)

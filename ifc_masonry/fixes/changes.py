"""The changes that are worth trying on a member, in ladders from the smallest up."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import inf
from typing import Any

from ifc_masonry.fixes.plate_sizes import fitting_plates, takes_plate
from ifc_masonry.fixes.sizes import thickened, widened
from ifc_masonry.inputs.catalogue import by_key
from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.model.description import Description, Given, Values
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import Edition, values_of
from ifc_masonry.storage.files import read_toml
from ifc_masonry.storage.paths import rules_root
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import Message, msg

_SUGGESTED = msg("suggested")
_OF_PLATES = ("plate_width", "plate_depth", "plate_thickness", "plate_material", "pad_offset")
_OF_OTHER_ELEMENTS = ("concrete_beam", "concrete_plate", "concrete_punching")


@dataclass(eq=False, repr=False)
class Change:
    """A change to try on a member: new properties, a new size, or both."""

    message: Message
    typed: Mapping[str, str] = field(default_factory=dict)
    """Properties by key, as a user would type them."""
    reshape: Callable[[Subject], Subject] | None = None

    def __add__(self, other: "Change") -> "Change":
        message = Message("{first}; {second}", (("first", self.message), ("second", other.message)))
        return Change(message, {**self.typed, **other.typed}, self.reshape or other.reshape)

    def applied(self, subjects: Sequence[Subject]) -> list[Subject]:
        typed = {key: _given(key, text) for key, text in self.typed.items()}
        general = {key: given for key, given in typed.items() if key not in _OF_PLATES}
        values: dict[tuple[int, bool], Values] = {}
        changed = []
        for one in subjects:
            key = id(one.values), takes_plate(one)
            if key not in values:
                own = typed if key[1] else general
                values[key] = {**one.values, **own} if own else one.values
            changed.append(one if one.kind in _OF_OTHER_ELEMENTS else replace(one, values=values[key]))
        return list(map(self.reshape, changed)) if self.reshape else changed

    @property
    def properties(self) -> dict[str, str]:
        return {} if self.reshape else {by_key()[key].path: text for key, text in self.typed.items()}


Ladder = list[Change]


@cache
def _given(key: str, text: str) -> Given:
    return Given(by_key()[key].read(text), _SUGGESTED)


@cache
def _options() -> dict[str, Any]:
    return read_toml(rules_root() / "fixes.toml")


def ladders(
    edition: Edition, description: Description, loaded: LoadedMember, bearings: Sequence[Subject]
) -> tuple[list[Ladder], list[Ladder]]:
    """The ladders of single changes, and those of pairs for when no single property is enough.

    `bearings` are the subjects that a plate must suit; none, if no bearing fails.
    """
    if description.get("existing"):
        return [list(_jackets(loaded))], []
    sizes = list(_sizes(description, loaded))
    if description.leaf.family == "concrete":
        return [_higher(description, "concrete_class", "concrete"), *sizes], []
    classes = str(description.get("unit_grade")).startswith("B")
    mortar = _higher(description, "mortar_grade", "mortar")
    units = _higher(description, "unit_grade", "unit_classes" if classes else "units")
    steps = sorted(
        ((a, b) for a in range(len(units)) for b in range(len(mortar))), key=lambda ab: (max(ab), sum(ab))
    )
    both = [units[a] + mortar[b] for a, b in steps]
    meshes, plates = list(_meshes(edition, description)), list(_plates(edition, description, bearings))
    stronger = both[:: max(len(both) // 3, 1)] + both[-1:] or units or mortar
    with_mesh = [grades + mesh for grades in stronger for mesh in meshes[2::3]]
    with_plate = [change + plate for change in (*stronger, *meshes[2::3]) for plate in plates[::-2][::-1]]
    with_size = [size + grades for ladder in sizes[:1] for size in ladder for grades in stronger]
    return [mortar, units, meshes, plates, *sizes], [both, with_mesh, with_plate, with_size]


def _higher(description: Description, key: str, ladder: str) -> Ladder:
    grade = description.get(key)
    if not isinstance(grade, str):
        return []
    names = {
        "mortar_grade": lambda higher: msg("mortar {grade}", grade=higher),
        "unit_grade": lambda higher: msg("units {grade}", grade=higher),
        "concrete_class": lambda higher: msg("concrete {grade}", grade=higher),
    }
    higher = [other for other in _options()["grades"][ladder] if float(other[1:]) > float(grade[1:])]
    return [Change(names[key](other), {key: other}) for other in higher]


@cache
def _usual_course(edition: Edition, unit_kind: str) -> float:
    """The height of a course of these units, in millimetres."""
    subject = Subject("member", _SUGGESTED, {}, {"unit_kind": unit_kind})
    (course,) = values_of(edition, [subject], "course_height")
    return course * 1e3 if isinstance(course, float) else float(_options()["mesh"]["course_mm"])


def _meshes(edition: Edition, description: Description) -> Iterator[Change]:
    mesh = _options()["mesh"]
    course = float(description.get("course_height") or 0) * 1e3
    course = course or _usual_course(edition, str(description.get("unit_kind")))
    thin = description.get("mortar_kind") == "glue"
    joint = float(description.get("joint_thickness") or (0 if thin else inf)) * 1e3
    for bar, cell, courses in mesh["options"]:
        if bar + mesh["cover_mm"] > round(joint, 3):
            continue
        spacing = courses * course
        yield Change(
            msg(
                "mesh Ø{bar:g} {steel}, cells of {cell:g} mm, every {spacing:g} mm (courses: {courses:g})",
                bar=bar,
                steel=mesh["steel"],
                cell=cell,
                spacing=spacing,
                courses=courses,
            ),
            {
                "mesh_steel": mesh["steel"],
                "mesh_bar_diameter": f"{bar} mm",
                "mesh_cell": f"{cell} mm",
                "mesh_spacing": f"{spacing:g} mm",
            },
        )


def _plates(edition: Edition, description: Description, bearings: Sequence[Subject]) -> Iterator[Change]:
    for width, depth, thickness, pad in fitting_plates(edition, bearings, _options()["plates"]):
        message = msg("a concrete bearing plate of {size} mm", size=f"{width}×{depth}×{thickness}")
        typed = {
            "plate_width": f"{width} mm",
            "plate_depth": f"{depth} mm",
            "plate_thickness": f"{thickness} mm",
        }
        if description.get("plate_material") == "steel":
            typed["plate_material"] = "concrete"
        if pad:
            message = msg("{plate}, with a pad {offset:g} mm from its front", plate=message, offset=pad)
            typed["pad_offset"] = f"{pad} mm"
        yield Change(message, typed)


def _jackets(loaded: LoadedMember) -> Iterator[Change]:
    """Those whose angles fit the member's corners, if it has four that are free."""
    member = loaded.member
    if member.bonded or not _is_rectangle(loaded):
        return
    for width, thickness, spacing, leg, gauge, area in _options()["jackets"]["options"]:
        if 2 * leg > min(member.width, member.panel.thickness) * 1e3:
            continue
        yield Change(
            msg(
                "a steel jacket: four angles {angles}, straps {straps} every {spacing:g} mm",
                angles=f"{leg}×{gauge}",
                straps=f"{width}×{thickness}",
                spacing=spacing,
            ),
            {
                "jacket_kind": "steel",
                "jacket_tie_area": f"{width * thickness} mm2",
                "jacket_tie_spacing": f"{spacing} mm",
                "jacket_bar_area": f"{area} mm2",
            },
        )


def _is_rectangle(loaded: LoadedMember) -> bool:
    return all(cut.outline.area >= 0.999 * cut.outline.envelope.area for cut in loaded.member.cuts)


def _supported(message: Message, panel: Panel, thickness: float) -> Message:
    """A size, with a word on the wall or column beneath if that would then be too thin to carry it."""
    beneath = [
        below
        for seat in panel.seats
        if isinstance(below := seat.support, Panel)
        and not (below.leg and panel.leg and not panel.parallel_to(below, seat.start))
    ]
    if any(round(below.thickness * 1e3) < thickness for below in beneath):
        return msg("{size}, also in what it stands on", size=message)
    return message


def _sizes(description: Description, loaded: LoadedMember) -> Iterator[Ladder]:
    """Ladders of larger sizes: only for plain rectangles, and not an end that shares load with a corner."""
    member, sizes = loaded.member, _options()["sizes"]
    if not _is_rectangle(loaded) or loaded.loadings[0].kept < 1:
        return
    step = sizes["brick_step_mm" if str(description.get("unit_kind")).endswith("brick") else "other_step_mm"]
    thickness, width = round(member.panel.thickness * 1e3), round(member.width * 1e3)
    # Brick on edge goes up to half a brick first.
    base = thickness if step != sizes["brick_step_mm"] or thickness > step / 2 + 30 else -10
    grown = [step * count for count in range(1, sizes["steps"] + 1)]
    if member.shape == "column":
        yield [
            Change(
                _supported(
                    msg("a section of {size} mm", size=f"{width + more}×{thickness + more}"),
                    member.panel,
                    thickness + more,
                ),
                reshape=thickened(loaded, more / 1e3, more / 1e3),
            )
            for more in grown
        ]
        return
    yield [
        Change(
            _supported(msg("a thickness of {size:g} mm", size=base + more), member.panel, base + more),
            reshape=thickened(loaded, (base + more - thickness) / 1e3),
        )
        for more in grown
    ]
    if member.opening and member.width < member.height / 2:
        room = round((member.zone[1] - member.zone[0] - member.width) * 1e3)
        yield [
            Change(msg("a pier width of {size:g} mm", size=width + more), reshape=widened(loaded, more / 1e3))
            for more in grown
            if more < room
        ]

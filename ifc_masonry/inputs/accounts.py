"""The questions that arise where the accounts of an element's materials disagree or leave a choice."""

from collections.abc import Iterator, Sequence

from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.layers import (
    CHECKED_FAMILIES,
    LAYER_SLACK,
    DraftLayer,
    bearing_index,
    implied_families,
)
from ifc_masonry.model.building import Kind
from ifc_masonry.model.description import Values
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import squeeze

LEAF_THICKNESS = "Masonry_Member.LeafThickness"
_DEFINING = ("unit_kind", "unit_grade", "mortar_grade", "concrete_class")


def leaf_reading(thickness: float) -> Reading:
    """The reading that the bearing leaf is so many metres thick."""
    return Reading(
        msg("the bearing leaf is {thickness:.0f} mm thick", thickness=round(thickness * 1e3)),
        f"{thickness * 1e3:.0f} mm",
    )


def without_thicknesses(
    chosen: DraftLayer, family: str, others: Sequence[DraftLayer], kind: Kind
) -> Iterator[Question]:
    """Asks about a list of materials with no thicknesses, unless all are part of the chosen one."""
    if family not in CHECKED_FAMILIES or all(_is_within(draft, chosen, family) for draft in others):
        return
    yield Question(
        topic=Topic.MAKE_UP,
        text=msg(
            "The materials {names} come with no thicknesses. How much of the section carries the load?",
            names=", ".join(sorted({f'"{draft.material.name}"' for draft in (chosen, *others)})),
        ),
        readings=(
            Reading(msg('only a part of it is "{name}"', name=chosen.material.name)),
            Reading(
                msg('all of it is "{name}"', name=chosen.material.name), None if kind == "wall" else family
            ),
        ),
        setting=LEAF_THICKNESS if kind == "wall" else "Masonry_Material.Family",
    )


def named_as_layers(leaf: DraftLayer) -> Question:
    return Question(
        topic=Topic.MAKE_UP,
        text=msg(
            'Its one material, "{name}", is named as several layers. How thick is the bearing leaf?',
            name=leaf.material.name,
        ),
        readings=(
            Reading(msg("only a part of its thickness carries the load")),
            Reading(msg("its whole thickness carries the load")),
        ),
        setting=LEAF_THICKNESS,
    )


def without_order(leaf: DraftLayer) -> Question:
    return Question(
        topic=Topic.MAKE_UP,
        text=msg(
            'The constituents come in no order. Do the layers of "{name}" make one leaf?',
            name=leaf.material.name,
        ),
        readings=(Reading(msg("another layer lies between them")), leaf_reading(leaf.thickness)),
        setting=LEAF_THICKNESS,
    )


def disagreements(
    drafts: Sequence[DraftLayer],
    bearing: int,
    family: str,
    other: Sequence[DraftLayer],
    stated: Values,
    kind: Kind,
) -> Iterator[Question]:
    """What another account says against the layers.

    `stated` is what the user gave for the element itself, and `family` is the leaf's once that is counted.
    """
    leaf, rival = drafts[bearing], other[bearing_index(other, stated)]
    if rival.family == "unknown" or not {leaf.family, rival.family} & set(CHECKED_FAMILIES):
        return
    layered = all(draft.thickness for draft in other)
    # A single material may name a layered wall after any of its layers.
    if not any(_are_alike(draft, rival) for draft in ([leaf] if layered else drafts)):
        if leaf.family != "unknown" and not _settles(stated, family, leaf, rival):
            yield _which_material(leaf, rival)
    elif layered:
        total, other_total = (sum(draft.thickness for draft in account) for account in (drafts, other))
        # Layers that add up to another thickness are those of another wall, such as an outdated type's.
        if abs(total - other_total) <= LAYER_SLACK and rival.thickness < leaf.thickness - LAYER_SLACK:
            yield _which_thickness(leaf, rival)
    elif not drafts[1:]:
        yield from without_thicknesses(rival, rival.family, other, kind)


def _settles(stated: Values, family: str, leaf: DraftLayer, rival: DraftLayer) -> bool:
    """Whether what is given for the element itself chooses between two materials."""
    if leaf.family == rival.family:
        return _telling_key(leaf, rival) in stated
    return plain(stated).get("family") == family or family in implied_families(stated)


def _which_material(leaf: DraftLayer, rival: DraftLayer) -> Question:
    key = "family" if leaf.family != rival.family else _telling_key(leaf, rival)
    setting = catalogue.by_key()[key].path
    first, second = (
        Reading(
            msg('"{name}" carries the load', name=draft.material.name),
            _known(draft).get(key),
        )
        for draft in (leaf, rival)
    )
    return Question(
        topic=Topic.MAKE_UP,
        text=msg(
            'The model gives both "{one}" and "{other}" as its material. Which carries the load?',
            one=leaf.material.name,
            other=rival.material.name,
        ),
        readings=(first, second),
        setting=setting,
    )


def _which_thickness(leaf: DraftLayer, rival: DraftLayer) -> Question:
    return Question(
        topic=Topic.MAKE_UP,
        text=msg(
            'The model gives "{name}" as both {one:.0f} and {other:.0f} mm thick. Which is the bearing leaf?',
            name=leaf.material.name,
            one=round(leaf.thickness * 1e3),
            other=round(rival.thickness * 1e3),
        ),
        readings=(leaf_reading(leaf.thickness), leaf_reading(rival.thickness)),
        setting=LEAF_THICKNESS,
    )


def _are_alike(one: DraftLayer, other: DraftLayer) -> bool:
    """Whether two materials may be one: nothing that is known of both differs."""
    if squeeze(one.material.name) == squeeze(other.material.name):
        return True
    return one.family == other.family and not _telling_key(one, other)


def _telling_key(one: DraftLayer, other: DraftLayer) -> str:
    """The key of the first kind or grade in which two materials are known to differ; empty if none."""
    first, second = _known(one), _known(other)
    return next(
        (key for key in _DEFINING if key in first and key in second and first[key] != second[key]), ""
    )


def _known(draft: DraftLayer) -> dict[str, str]:
    """A material's values, with its family and the unit kind that its name suggests."""
    suggested = {"unit_kind": draft.named.kind} if draft.named.kind else {}
    return (
        suggested | {key: str(value) for key, value in plain(draft.values).items()} | {"family": draft.family}
    )


def _is_within(draft: DraftLayer, chosen: DraftLayer, family: str) -> bool:
    if draft.named.role == "joint" or (draft.family, family) == ("steel", "concrete"):
        return True
    return draft.family == chosen.family and plain(draft.values) == plain(chosen.values)


def plain(values: Values) -> dict[str, object]:
    """The values without their sources."""
    return {key: given.value for key, given in values.items()}

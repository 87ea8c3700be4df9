"""Where a wall's bearing leaf lies, by its layers, its solids and what the user states."""

from dataclasses import dataclass, field

import numpy as np

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.elevations import Stretch
from ifc_masonry.inputs.accounts import LEAF_THICKNESS, leaf_reading
from ifc_masonry.inputs.layers import LAYER_SLACK, THINNEST_LEAF
from ifc_masonry.model.description import Description
from ifc_masonry.model.questions import Question, Topic
from ifc_masonry.model.status import Reason, Status, ask
from ifc_masonry.text.messages import Message, msg

_WIDEST_JOINT = 0.02
"""A wider gap between two solids, in metres, is a cavity."""
_IN_ORDER = msg("The layers are taken to follow each other along the wall's local +Y.")
_CENTRED = msg("The bearing leaf is taken to lie in the middle of the wall, as no FacingSide is given.")


@dataclass
class Leaf:
    """The offsets of a bearing leaf's faces, with what goes with them."""

    right: float
    left: float
    reasons: list[Reason] = field(default_factory=list)
    """Why these faces are a stand-in, on which a verdict means nothing."""
    questions: list[Reason] = field(default_factory=list)
    """Why the leaf may be thinner, so that only a failure is a verdict."""
    assumptions: list[Message] = field(default_factory=list)


def find_strips(triangles: Floats, faces: Stretch, slack: float) -> list[Stretch]:
    """The stretches across a wall that cavities, or seams between its solids, set apart.

    `triangles` are in the wall's axes, and offsets within `slack` of each other are one.
    """
    across, facing = triangles[:, :, 1], slicing.area_vectors(triangles)[:, 1]
    flat = np.ptp(across, axis=1) < slack
    order = np.argsort(across[flat, 0])
    offsets, facing = across[flat].mean(axis=1)[order], facing[flat][order]
    if not len(offsets):
        return [faces]
    firsts = np.flatnonzero(np.diff(offsets, prepend=-np.inf) > slack)
    starting, ending = (np.add.reduceat((side * facing).clip(0), firsts) for side in (-1, 1))
    covered = np.cumsum(starting - ending)
    strips, start = [], None
    for offset, ends, starts, beyond in zip(offsets[firsts].tolist(), ending, starting, covered, strict=True):
        # Past a flue or a niche much of the face goes on; across a cavity only ties and returns do.
        if start is not None and beyond - starts < 0.25 * (beyond - starts + ends):
            strips.append((start, offset))
            start = None
        if start is None and beyond > 0.5 * covered.max():
            start = offset
    return _within(strips, faces) or [faces]


def find_leaf(
    description: Description, faces: Stretch, strips: list[Stretch], *, declared: int, flipped: bool
) -> Leaf:
    """The leaf of a wall that declares so many layers. Its local Y points right if it is `flipped`."""
    if stated := description.get("leaf_thickness"):
        return _as_stated(float(stated), description, faces, strips, flipped)
    own, whole = description.leaf.thickness or 0.0, faces[1] - faces[0]
    total = sum(layer.thickness or 0.0 for layer in description.layers)
    before, after = _beside(description, flipped)
    if strips[1:] and abs(total - whole) > LAYER_SLACK and (strip := _fitting(own, strips, before > after)):
        return Leaf(*strip)  # the layers leave out a cavity, or all but the leaf
    if len(description.layers) == 1 or abs(own - whole) < 0.002:
        leaf = Leaf(*faces)
        solid = sum(left - right for right, left in strips)
        if 0 < own < solid - LAYER_SLACK and description.leaf.family in ("masonry", "concrete", "unknown"):
            leaf.questions.append(_mismatch(own, whole, (own, whole)))
    elif abs(total - whole) <= LAYER_SLACK:
        leaf = Leaf(faces[0] + before, faces[1] - after)
        unplaced = description.layers[0].offset is None or description.layers[-1].offset is None
        leaf.assumptions += [_IN_ORDER] if unplaced and abs(before - after) > 0.02 else []
    else:
        scale = whole / total
        rest = whole - before - after
        reason = _mismatch(total, whole, (own, rest if rest >= THINNEST_LEAF else own * scale))
        return Leaf(faces[0] + before * scale, faces[1] - after * scale, reasons=[reason])
    if not strips[1:]:
        return leaf
    # Layers explain the seams within a leaf only if its faces fall on seams too.
    astride = any(
        right + LAYER_SLACK < face < left - LAYER_SLACK
        for right, left in strips
        for face in (leaf.right, leaf.left)
    )
    return _narrowed(leaf, strips, seams_explained=declared > 1 and not astride)


def _narrowed(leaf: Leaf, strips: list[Stretch], *, seams_explained: bool) -> Leaf:
    """The leaf without the cavities and coats that its solids show within it."""
    runs: list[list[Stretch]] = []
    for strip in _within(strips, (leaf.right, leaf.left)):
        if not seams_explained and _width(strip) < THINNEST_LEAF:
            continue
        if runs and strip[0] - runs[-1][-1][1] <= _WIDEST_JOINT:
            runs[-1].append(strip)
        else:
            runs.append([strip])
    run = max(runs, key=lambda run: _width((run[0][0], run[-1][1])), default=[(leaf.right, leaf.left)])
    thickness = run[-1][1] - run[0][0]
    if thickness < leaf.left - leaf.right - LAYER_SLACK:
        leaf.right, leaf.left = run[0][0], run[-1][1]
        leaf.assumptions.append(
            msg(
                "Of its separate solids, only the thickest, of {thickness:.0f} mm, is taken to carry load.",
                thickness=round(thickness * 1e3),
            )
        )
    if run[1:] and not seams_explained and not leaf.questions:
        question = Question(
            topic=Topic.MAKE_UP,
            text=msg(
                "It has one material, but is drawn as solids of {widths} mm side by side. Are they one leaf?",
                widths=" + ".join(f"{width * 1e3:.0f}" for width in sorted(map(_width, run), reverse=True)),
            ),
            readings=(leaf_reading(max(map(_width, run))), leaf_reading(thickness)),
            setting=LEAF_THICKNESS,
        )
        leaf.questions.append(ask(question))
    return leaf


def _as_stated(
    thickness: float, description: Description, faces: Stretch, strips: list[Stretch], flipped: bool
) -> Leaf:
    room = _narrowed(Leaf(*faces), strips, seams_explained=True)
    if thickness > room.left - room.right + LAYER_SLACK:
        message = msg(
            "A bearing leaf of {leaf:.0f} mm does not fit in a solid of {solid:.0f} mm. Correct either.",
            leaf=thickness * 1e3,
            solid=(room.left - room.right) * 1e3,
        )
        return Leaf(room.right, room.left, reasons=[Reason(Status.INCOMPLETE, message, LEAF_THICKNESS)])
    before, after = _beside(description, flipped)
    if side := description.get("facing_side"):
        before, after = (0.0, 1.0) if (side == "positive") != flipped else (1.0, 0.0)
    if strip := _fitting(thickness, strips, before > after):
        return Leaf(*strip)
    right, left = room.right, room.left
    spare = max(left - right - thickness, 0.0)
    share = before / (before + after) if before + after else 0.5
    guessed = not before + after and spare > 2 * _WIDEST_JOINT
    return Leaf(right + share * spare, left - (1 - share) * spare, assumptions=[_CENTRED] if guessed else [])


def _beside(description: Description, flipped: bool) -> tuple[float, float]:
    """The thickness of the layers to the right of the leaf, and to its left."""
    layers = description.layers
    widths = [layer.thickness or 0.0 for layer in layers]
    before, after = sum(widths[: description.bearing]), sum(widths[description.bearing + 1 :])
    first, last = layers[0].offset, layers[-1].offset
    backwards = first is not None and last is not None and first > last
    return (after, before) if backwards != flipped else (before, after)


def _fitting(thickness: float, strips: list[Stretch], leftmost: bool) -> Stretch | None:
    fitting = [strip for strip in strips if abs(_width(strip) - thickness) < 0.003]
    return fitting[-1 if leftmost else 0] if fitting else None


def _mismatch(layers: float, solid: float, leaves: tuple[float, float]) -> Reason:
    text = msg(
        "The layers add up to {layers:.0f} mm but the solid is {solid:.0f} mm thick. "
        "How thick is the bearing leaf?",
        layers=round(layers * 1e3),
        solid=round(solid * 1e3),
    )
    readings = leaf_reading(leaves[0]), leaf_reading(leaves[1])
    return ask(Question(topic=Topic.MAKE_UP, text=text, readings=readings, setting=LEAF_THICKNESS))


def _within(strips: list[Stretch], faces: Stretch) -> list[Stretch]:
    clipped = [(max(right, faces[0]), min(left, faces[1])) for right, left in strips]
    return [strip for strip in clipped if _width(strip) > 0.005]


def _width(strip: Stretch) -> float:
    return round(strip[1] - strip[0], 4)

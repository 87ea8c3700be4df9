"""Further rows of a member's subjects."""

from dataclasses import replace
from typing import Any

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads.combinations.design_forces import DesignForces
from ifc_masonry.loads.combinations.factors import qualified
from ifc_masonry.loads.horizontal.lateral import MOMENT_OUT
from ifc_masonry.model.description import Values
from ifc_masonry.model.subject import Subject
from ifc_masonry.text.messages import msg

_THAW = msg("in the thaw")
_THAWED_KINDS = ("section", "bearing", "support_node", "cantilever", "hanging_wall")


def moment_heights(forces: DesignForces, height: float) -> Floats | None:
    """The height over which the moment keeps its sign, by cut and row; None if it never changes sign.

    The moment is known only at the cuts, so each stretch is taken on to the nearest of the other sign.
    """
    moments = forces.values[:, MOMENT_OUT]
    opposite = moments[:, None] * moments < 0
    if not opposite.any():
        return None
    own, other = forces.levels[:, None, None], forces.levels[None, :, None]
    top = np.where(opposite & (other > own), other, height).min(axis=1)
    heights: Floats = top - np.where(opposite & (other < own), other, 0.0).max(axis=1)
    return heights


def is_frozen(values: Values) -> bool:
    return "winter_method" in values and str(values["winter_method"].value).startswith("freezing")


def with_thaw(subject: Subject) -> Subject:
    """A subject with each row repeated in the thaw, since the work may have got any distance by then."""
    if subject.kind not in _THAWED_KINDS or not subject.combinations:
        return subject
    names = subject.combinations
    rows: dict[str, Any] = {name: np.tile(row, 2) for name, row in subject.rows.items()}
    rows["thawing"] = np.repeat([False, True], len(names))
    return replace(subject, rows=rows, combinations=(*names, *(qualified(name, _THAW) for name in names)))

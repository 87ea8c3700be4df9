"""Stated design forces, whether from `Masonry_Loads` or from a row of a table."""

from collections.abc import Mapping, Sequence

from ifc_masonry.errors import InputError
from ifc_masonry.model.description import Forces, Value
from ifc_masonry.text.messages import Message, msg


def stated_forces(
    name: str, source: Message, values: Mapping[str, Value], member: int | None = None
) -> Forces:
    """One combination's forces, from SI values by property key. All is long-term unless stated."""
    if "axial_force" not in values:
        raise InputError(msg("AxialForce is missing. Stated forces replace the takedown, so they need it."))
    axial = float(values["axial_force"])
    long_term = float(values.get("long_term_axial_force", axial))
    if axial > 0 and not 0 <= long_term <= axial * (1 + 1e-9):
        raise InputError(msg("LongTermAxialForce must lie between zero and AxialForce."))
    return Forces(
        name=name,
        source=source,
        axial=axial,
        long_term_axial=long_term,
        moment_out_of_plane=float(values.get("moment_out_of_plane", 0)),
        moment_in_plane=float(values.get("moment_in_plane", 0)),
        shear_out_of_plane=float(values.get("shear_out_of_plane", 0)),
        shear_in_plane=float(values.get("shear_in_plane", 0)),
        special=values.get("combination") == "special",
        member=member,
    )


def in_own_axes(rows: Sequence[Forces], out_of_plane: Value | None) -> list[Forces]:
    """The rows of a table, with a bar's moments put in their planes if the element says which is which."""
    return [
        (row.turned() if out_of_plane == "Mz" else row)._replace(bar_axes=False)
        if row.bar_axes and out_of_plane
        else row
        for row in rows
    ]

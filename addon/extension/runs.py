"""Making a result the one that is shown."""

from collections.abc import Mapping
from math import isfinite

from ifc_masonry.model.status import Status
from ifc_masonry.reports.labels import verbatim
from ifc_masonry.result.elements import Result
from ifc_masonry.text.messages import Message

from . import bridge, display
from .state import CheckRun, ListEntry, inputs, set_run, state


def show(result: Result) -> None:
    _show(
        {element.id: (element.status, element.utilisation) for element in result.elements},
        result,
        result.limits,
    )


def show_stored() -> None:
    """Shows the results that an earlier check left in the model, which may have been edited since."""
    from ifc_masonry.ifc import stored_results

    verdicts, found = {}, stored_results(bridge.file())
    for step_id, stored in found.items():
        status = next((one for one in Status if one == stored.get("Status")), Status.INCOMPLETE)
        value = stored.get("Utilisation")
        verdicts[step_id] = status, value if isinstance(value, float) and isfinite(value) else None
    if verdicts:
        limits = (
            line for stored in found.values() for line in str(stored.get("NotChecked", "")).splitlines()
        )
        _show(verdicts, None, tuple(map(verbatim, dict.fromkeys(limits))))
    else:
        set_run(None)
        display.reset()


def _show(
    verdicts: Mapping[int, tuple[Status, float | None]], result: Result | None, limits: tuple[Message, ...]
) -> None:
    from ifc_masonry.ifc.entities import instances, text
    from ifc_masonry.ifc.products import Products

    products = Products(bridge.file())
    storeys = sorted(instances(bridge.file(), "IfcBuildingStorey"), key=lambda one: one.Elevation or 0.0)
    levels = {text(storey, "Name"): level for level, storey in enumerate(storeys)}
    entries = {}
    for product in instances(bridge.file(), "IfcElement"):
        if (step_id := product.id()) in verdicts:
            name = " ".join(text(product, "Name").split()) or product.is_a()
            pieces = tuple(dict.fromkeys(piece.id() for piece in (product, *products.pieces(product))))
            storey = products.storey(product)
            status, utilisation = verdicts[step_id]
            entries[step_id] = ListEntry(
                id=step_id,
                name=name,
                storey=storey,
                level=levels.get(storey, len(levels)),
                status=status,
                utilisation=utilisation,
                pieces=pieces,
            )
    run = CheckRun(entries=entries, result=result, limits=limits, inputs=inputs())
    set_run(run)
    scene = state()
    scene.colours = scene.colours or "utilisation"
    scene.status = ""
    scene.isolated = scene.isolated and bool(run.counts[Status.FAIL])
    display.refresh()

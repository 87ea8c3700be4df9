"""What the add-on remembers. Results live in Python; the scene holds their number, so undo finds them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import count
from typing import TYPE_CHECKING, Annotated, Any, cast

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from ifc_masonry.model.status import Status
from ifc_masonry.progress import Progress
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

from . import bridge, language, project, selection
from .registry import registered

if TYPE_CHECKING:
    from ifc_masonry.pipeline import Checker

_RUNS_KEPT = 8
_numbers = count(1)


@dataclass(frozen=True)
class ListEntry:
    """A line of the list: as much of a result as the model stores."""

    id: int
    name: str
    storey: str
    level: int
    """The storey's place, from the bottom up."""
    status: Status
    utilisation: float | None
    pieces: tuple[int, ...]
    """The products that show it: itself, and its parts."""


@dataclass(frozen=True, eq=False)
class CheckRun:
    """One check as the add-on shows it, with a token of the inputs for which it holds."""

    entries: Mapping[int, ListEntry]
    result: Result | None
    """None where the entries were read from the model, and nothing says whether they still hold."""
    limits: tuple[Message, ...]
    inputs: object
    number: int = field(default_factory=lambda: next(_numbers))

    @cached_property
    def elements(self) -> Mapping[int, ElementResult]:
        return {element.id: element for element in self.result.elements} if self.result else {}

    @cached_property
    def owners(self) -> Mapping[int | None, ListEntry]:
        return {piece: entry for entry in self.entries.values() for piece in entry.pieces}

    @cached_property
    def counts(self) -> Counter[Status]:
        return Counter(entry.status for entry in self.entries.values())


@dataclass
class Session:
    """What is remembered for as long as one project is open."""

    file: bridge.File | None = None
    checker: "Checker | None" = None
    runs: dict[int, CheckRun] = field(default_factory=dict)
    touched: set[str] = field(default_factory=set)
    """Names of the objects that may have been moved or reshaped."""
    progress: Progress | None = None
    error: Message | None = None
    picked: int = 0
    """The element last clicked in the list, which may have no object."""
    member: tuple[int, int, int] = (0, 0, 0)
    """The chosen element, and the indices of its member and check that are shown."""


_session = Session()


def session() -> Session:
    global _session
    if (file := bridge.file()) is not _session.file:
        _session = Session(file)
    return _session


def _get_row(self: "State") -> int:
    entry = active_entry()
    return int(self.rows.find(str(entry.id))) if entry else -1


def _set_row(self: "State", index: int) -> None:
    if (run := current_run()) and 0 <= index < len(self.rows):
        entry = run.entries[int(self.rows[index].name)]
        session().picked = entry.id
        selection.frame(selection.select(entry.pieces))


@cache  # Blender keeps no reference to the strings of a drop-down
def _orders(t: Translator) -> list[tuple[str, str, str]]:
    orders = {"worst": msg("Worst first"), "name": msg("By name"), "storey": msg("By storey")}
    return [(key, t(label), "") for key, label in orders.items()]


@registered
class Row(bpy.types.PropertyGroup):
    """One row of the list, whose name is an element's STEP id."""


@registered
class State(bpy.types.PropertyGroup):
    """What the scene stores: the number of the run that is shown, and the choices of display."""

    run: Annotated[int, IntProperty()]
    rows: Annotated[Any, CollectionProperty(type=Row)]
    row: Annotated[int, IntProperty(name="", get=_get_row, set=_set_row)]
    search: Annotated[str, StringProperty(name="", options={"TEXTEDIT_UPDATE"})]
    status: Annotated[str, StringProperty()]
    """The only status that the list shows, if any."""
    order: Annotated[str, EnumProperty(name="", items=lambda _self, _context: _orders(language.current()))]
    colours: Annotated[str, StringProperty()]
    """`status`, `utilisation` or nothing."""
    isolated: Annotated[bool, BoolProperty()]
    marks: Annotated[bool, BoolProperty(name="", default=True)]


def state() -> State:
    return cast(State, bpy.context.scene.masonry)


def current_run() -> CheckRun | None:
    return session().runs.get(state().run)


def set_run(run: CheckRun | None) -> None:
    runs, scene = session().runs, state()
    scene.run = run.number if run else 0
    scene.rows.clear()
    if run:
        runs[run.number] = run
        for step_id in run.entries:
            scene.rows.add().name = str(step_id)
    for number in list(runs)[:-_RUNS_KEPT]:
        del runs[number]


def active_entry() -> ListEntry | None:
    if (run := current_run()) is None:
        return None
    obj = bpy.context.view_layer.objects.active
    return run.owners.get(bridge.id_of(obj)) if obj else run.entries.get(session().picked)


def inputs() -> object:
    """A token of the model and its files, which is equal for as long as a result holds."""
    return bridge.last_edit(), project.file_versions()


def is_stale(run: CheckRun) -> bool:
    touched = session().touched
    for name in list(touched):
        if (obj := bpy.data.objects.get(name)) and bridge.is_pending(obj):
            return True
        touched.discard(name)
    return run.inputs != inputs()


def register() -> None:
    bpy.types.Scene.masonry = PointerProperty(type=State)


def unregister() -> None:
    global _session
    _session = Session()
    del bpy.types.Scene.masonry

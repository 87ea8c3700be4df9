"""Reads a member file into subjects for the rules."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import nan
from pathlib import Path
from typing import Any

import numpy as np
from shapely import Polygon

from ifc_masonry.errors import InputError
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.inputs import values as reading
from ifc_masonry.inputs.catalogue import LOADS_SET, by_key, sets
from ifc_masonry.inputs.forces.stated_forces import stated_forces
from ifc_masonry.inputs.layers import implied_families
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.inputs.settings.validation import line_of, validate
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.compiling.scope import not_known
from ifc_masonry.model.description import Family, Forces, Given
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.rules.defaults.bearings import bearing_assumptions, on_concrete, with_bearings
from ifc_masonry.rules.defaults.member_defaults import MemberDefaults
from ifc_masonry.rules.defaults.unused_keys import foreign_keys
from ifc_masonry.rules.defaults.winter_stages import with_both_stages
from ifc_masonry.rules.edition import CONCRETE_PREFIX, Edition, load_edition
from ifc_masonry.rules.typed import circle, read_fact, read_outline
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.storage.files import parse_toml, read_text
from ifc_masonry.text.messages import Message, msg

Key = tuple[str | int, ...]

_SIZES = ("width", "thickness", "diameter")
_SEAT = ("seat_width", "seat_depth")
_FACT_OF = {"height": "H", "free_length": "l_free"}
_RANGES = {
    **dict.fromkeys(("H", "H_storey", "H_opening", "l_free"), ("m", 0.05, 500.0)),
    "net_ratio": ("", 0.01, 1.0),
    "held_ends": ("", 0.0, 2.0),
}
_OWN_KEYS = ("name", "norm", "rule_folders", "forces", "subjects", *_SIZES)


@dataclass
class Inputs:
    values: dict[str, Given] = field(default_factory=dict)
    facts: dict[str, Fact] = field(default_factory=dict)


class MemberFile:
    """A TOML file that describes one member and its forces, read and checked."""

    def __init__(self, path: Path, norm: str | None) -> None:
        self.path = path
        self.text = read_text(path)
        self.data = parse_toml(self.text, str(path))
        self.name = reading.shown(self.data.get("name", path.stem))
        self.edition = self._edition(norm)
        top = {key: value for key, value in self.data.items() if key not in _OWN_KEYS}
        stated = {key: value for key, value in top.items() if key in by_key()}
        read = self._inputs(stated, (), self.edition.program).values
        self.properties = {key: given for key, given in read.items() if key in by_key()}
        self.family = self._family()
        self.prefix = CONCRETE_PREFIX if self.family == "concrete" else ""
        self.program = self.edition.for_kind(self.prefix).program
        self.inputs = self._inputs(top, (), self.program, _OWN_KEYS)
        self.whole = "subjects" not in self.data or "forces" in self.data
        """Whether the member itself is checked, and not only the subjects that the file lists."""
        self.defaults = MemberDefaults(self.inputs.values, masonry=not self.prefix)
        self.notes: list[Message] = []
        """The keys that change nothing."""
        self.reasons: list[Reason] = []
        """Why a bearing that the file speaks of could not be checked."""
        self._complete()

    @property
    def material(self) -> str:
        keys = ["concrete_class"] if self.prefix else ["unit_kind", "unit_grade", "mortar_grade"]
        return " ".join(filter(None, map(self.word, keys)))

    def word(self, name: str) -> str:
        return str(self.inputs.values[name].value) if name in self.inputs.values else ""

    def number(self, name: str) -> float:
        return float(self.inputs.values[name].value) if name in self.inputs.values else 0.0

    @contextmanager
    def at(self, *key: str | int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(self._placed(key, error.message)) from None

    def _placed(self, key: Key, problem: Message) -> Message:
        return msg(
            "{file}, line {line}, {key}: {problem}",
            file=str(self.path),
            line=line_of(key, self.text),
            key=".".join(part for part in key if isinstance(part, str)),
            problem=problem,
        )

    def subjects(self) -> list[Subject]:
        values, facts = self.inputs.values, self.inputs.facts
        found = []
        if self.whole:
            forces = [self._forces(table, index) for index, table in enumerate(self._tables("forces"))]
            if not forces:
                with self.at("forces"):
                    raise InputError(msg('Add a [[forces]] table, with a line like axial_force = "500 kN".'))
            names = [msg("{name}", name=each.name) if each.name else each.source for each, _ in forces]
            rows = _rows(forces)
            self.defaults.weigh_role(float(rows["N"].max()), facts["outline"], self._carries_a_seat())
            for key in (key for key in rows if key in self.data):
                with self.at(key):
                    raise InputError(msg("This key belongs under {header}.", header="[[forces]]"))
            found.append(Subject(f"{self.prefix}member", msg("the member"), values, facts))
            found.append(Subject(f"{self.prefix}section", msg("stated forces"), values, facts, rows, names))
        for index, table in enumerate(self._tables("subjects")):
            kind = reading.shown(table.get("kind", ""))
            program = self.edition.for_kind(kind).program
            if kind not in program.kinds:
                with self.at("subjects", index, "kind"):
                    raise InputError(reading.unknown_name(kind, program.kinds))
            own = {key: value for key, value in table.items() if key not in ("kind", "name")}
            inputs = self._inputs(own, ("subjects", index), program)
            self._note_foreign(own, ("subjects", index), [program])
            if self.prefix and kind == "bearing" and "unit_kind" not in values | inputs.values:
                self._ask(msg('A bearing on concrete is of the kind "concrete_bearing".'))
            place = msg("{name}", name=reading.shown(table.get("name", kind)))
            shared = {name: fact for name, fact in facts.items() if name not in inputs.values}
            found.append(Subject(kind, place, values | inputs.values, shared | inputs.facts))
        if not found:
            with self.at("subjects"):
                raise InputError(msg("{name} is not given.", name="[[subjects]]"))
        programs = [self.program, *(self.edition.for_kind(one.kind).program for one in found)]
        self._note_foreign(self.data, (), programs)
        if self.prefix:
            found += self._concrete_bearings()
        else:
            found = with_bearings(found, values, facts)
            self.defaults.assumptions += bearing_assumptions(found)
        self._ask_for_reaction(found)
        return with_both_stages(found)

    def _carries_a_seat(self) -> bool:
        """Whether anything but a lintel rests on the member."""
        seats = (table for table in self._tables("subjects") if table.get("kind") == "bearing")
        return "reaction" in self.data or any(table.get("bearing_element") != "lintel" for table in seats)

    def _concrete_bearings(self) -> list[Subject]:
        if "reaction" not in self.data:
            return []
        missing = [key for key in _SEAT if key not in self.data]
        for key in missing:
            self._ask(msg("{name} is not given.", name=key))
        return [] if missing else [on_concrete(self.inputs.values, self.inputs.facts)]

    def _ask(self, text: Message) -> None:
        self.reasons.append(Reason(Status.INCOMPLETE, text))

    def _ask_for_reaction(self, subjects: Sequence[Subject]) -> None:
        if "reaction" in self.data or any(one.kind in ("bearing", "cantilever") for one in subjects):
            return
        if self.data.keys() & _SEAT:
            self._ask(msg("{name} is not given.", name="reaction"))

    def _note_foreign(self, keys: Collection[str], where: Key, programs: Sequence[Program]) -> None:
        """Notes each key of masonry on concrete, or of concrete on masonry, which would change nothing."""
        masonry, concrete = self.edition.program, self.edition.for_kind(CONCRETE_PREFIX).program
        on_masonry = programs[0] is masonry
        named = [key for key in keys if key not in _OWN_KEYS]
        for key in foreign_keys(named, programs, concrete if on_masonry else masonry):
            problem = (
                msg("This key is for concrete, and would change nothing in masonry. Remove it.")
                if on_masonry
                else msg("This key is for masonry, and would change nothing in concrete. Remove it.")
            )
            self.notes.append(self._placed((*where, key), problem))

    def _edition(self, norm: str | None) -> Edition:
        chosen: dict[str, Any] = {key: self.data[key] for key in ("norm", "rule_folders") if key in self.data}
        settings = validate(Settings, chosen, str(self.path), self.text)
        folders = [self.path.parent / folder for folder in settings.rule_folders]
        return load_edition(norm or settings.norm, folders)

    def _family(self) -> Family:
        stated = self.properties.get("family")
        families = [str(stated.value)] if stated else implied_families(self.properties) or ["masonry"]
        if len(families) > 1 or families[0] not in ("masonry", "concrete"):
            with self.at("family"):
                raise InputError(msg('Say what the member is: family = "masonry" or "concrete".'))
        return "concrete" if families[0] == "concrete" else "masonry"

    def _tables(self, key: str) -> list[dict[str, Any]]:
        tables = self.data.get(key, [])
        tables = tables if isinstance(tables, list) else [tables]
        if not all(isinstance(table, dict) for table in tables):
            with self.at(key):
                raise InputError(msg("This must be a table, headed {header}.", header=f"[[{key}]]"))
        return tables

    def _source(self, *key: str | int) -> Message:
        return msg("{file}, line {line}", file=self.path.name, line=line_of(key, self.text))

    def _inputs(
        self, table: Mapping[str, Any], where: Key, program: Program, others: Sequence[str] = ()
    ) -> Inputs:
        """A key is a property, or else the name of an input of the rules."""
        inputs = Inputs()
        forces = {found.key for found in sets()[LOADS_SET]}
        for key, typed in table.items():
            with self.at(*where, key):
                if key in forces:
                    raise InputError(msg("This key belongs under {header}.", header="[[forces]]"))
                if key in by_key():
                    value: Fact = by_key()[key].read(typed)
                elif key in _RANGES:
                    value = reading.read_number(typed, *_RANGES[key])
                elif key in program.inputs:
                    source = program.source(key)
                    value = (
                        reading.read_choice(typed, sorted(source.words))
                        if source.words
                        else read_fact(typed, source.type)
                    )
                else:
                    raise InputError(not_known(key, [*others, *by_key(), *program.inputs]))
            if isinstance(value, float | bool | str):
                for name in (key, _FACT_OF.get(key, key)):
                    inputs.values[name] = Given(value, self._source(*where, key))
            else:
                inputs.facts[key] = value
        return inputs

    def _outline(self) -> Polygon | None:
        sizes = {}
        for key in (key for key in _SIZES if key in self.data):
            with self.at(key):
                sizes[key] = reading.read_number(self.data[key], "mm", 0.02, 500)
        given = sorted(self.data.keys() & {*_SIZES, "outline"})
        if given == ["thickness", "width"]:
            return rectangle(sizes["width"], sizes["thickness"])
        if given == ["diameter"]:
            return circle(sizes["diameter"])
        with self.at(given[0] if given else "width"):
            if given == ["outline"]:
                return read_outline(self.data["outline"])
            if given or self.whole:
                raise InputError(msg("Give width and thickness, or diameter, or outline."))
        return None

    def _complete(self) -> None:
        """Adds what a model would have shown."""
        if outline := self._outline():
            self.inputs.facts["outline"] = outline
        if self.whole:
            if "H" not in self.inputs.values:
                with self.at("height"):
                    raise InputError(msg("{name} is not given.", name="height"))
            assert outline
            round = "diameter" in self.data or str(self.data.get("outline")).startswith("circle")
            self.defaults.add_member(outline, round)
        self.defaults.add_exposure()

    def _forces(self, table: Mapping[str, Any], index: int) -> tuple[Forces, dict[str, Given]]:
        known = {found.key: found for found in sets()[LOADS_SET]}
        values = {}
        for key in (key for key in table if key in known):
            with self.at("forces", index, key):
                values[key] = known[key].read(table[key])
        rest = {key: value for key, value in table.items() if key not in (*known, "name")}
        others = self._inputs(rest, ("forces", index), self.program, list(known))
        self._note_foreign(rest, ("forces", index), [self.program])
        for key in rest:
            if key in others.facts or isinstance(others.values[key].value, str):
                with self.at("forces", index, key):
                    raise InputError(msg("This key belongs above the first {header}.", header="[[forces]]"))
        with self.at("forces", index):
            name = reading.shown(table.get("name", ""))
            return stated_forces(name, self._source("forces", index), values), others.values


def _rows(forces: Sequence[tuple[Forces, Mapping[str, Given]]]) -> dict[str, Floats]:
    rows = []
    for each, others in forces:
        lasting = each.long_term_axial / each.axial if each.axial else 1.0
        row = {
            "N": each.axial,
            "N_g": each.long_term_axial,
            "M_out": each.moment_out_of_plane,
            "M_out_g": each.moment_out_of_plane * lasting,
            "M_in": each.moment_in_plane,
            "M_in_g": each.moment_in_plane * lasting,
            "Q_out": each.shear_out_of_plane,
            "Q_in": each.shear_in_plane,
            "special": each.special,
            "stated": True,
        }
        rows.append(row | {name: float(given.value) for name, given in others.items()})
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: np.array([row.get(name, nan) for row in rows], dtype=np.float64) for name in names}

"""Loads an edition from its folder, over the one it extends and under an office's own rules."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from ifc_masonry import concrete, sections
from ifc_masonry.errors import InputError
from ifc_masonry.inputs.catalogue import by_key
from ifc_masonry.language.compiling.program import Program, Statements, lay_over
from ifc_masonry.language.compiling.scope import circle_of, not_known
from ifc_masonry.language.parsing.parser import parse
from ifc_masonry.language.parsing.syntax import Cite, Note, Place, Statement, as_written
from ifc_masonry.language.parsing.table_file import parse_tables
from ifc_masonry.rules.clauses import Renumbering
from ifc_masonry.rules.datafile import expect_keys, within
from ifc_masonry.storage.cache import kept, stamp_of
from ifc_masonry.storage.files import read_text, read_toml
from ifc_masonry.storage.paths import rules_root
from ifc_masonry.text.messages import Message, msg

CONCRETE_PREFIX = "concrete_"

_KEYS = {
    "name": str,
    "title": str,
    "extends": str,
    "concrete": str,
    "limits": list[str],
    "remove": list[str],
    "borrowed": list[str],
    "clauses": dict[str, str],
    "shares": dict,
}
_SHARES_KEYS = {"edition": str, "files": list[str], "clauses": dict[str, str]}


@dataclass(frozen=True, eq=False)
class Edition:
    """One edition of a norm, compiled with any office's rules and ready to run."""

    id: str
    name: str
    """Its short name, as it is cited: `SN KR 51-01`."""
    title: Message
    limits: tuple[Message, ...]
    """What it does not cover."""
    folder: Path
    program: Program = field(repr=False)
    concrete_id: str | None = None
    offices: tuple[Path, ...] = ()

    @cached_property
    def concrete(self) -> "Edition | None":
        """The edition that runs beside it, loaded when first needed. Its citations carry its name."""
        id = self.concrete_id
        return _load(id, self.offices, self.folder.parent, beside=True) if id else None

    def for_kind(self, kind: str) -> "Edition":
        """The edition that checks subjects of this kind: this one, or the concrete one beside it."""
        beside = kind.startswith(CONCRETE_PREFIX) and kind not in self.program.kinds
        return (self.concrete if beside else None) or self

    def checks(self, kind: str) -> bool:
        """Whether it has any rule for subjects of this kind."""
        return kind in self.for_kind(kind).program.kinds


def edition_ids(root: Path | None = None) -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in (root or rules_root()).glob("*/edition.toml")))


def masonry_editions() -> dict[str, Message]:
    """The titles of the editions that a project can choose, by id. No rule file is read."""
    manifests = {id: read_manifest(id, rules_root()) for id in edition_ids()}
    beside = {manifest.get("concrete") for manifest in manifests.values()}
    return {id: Message(manifest["title"]) for id, manifest in manifests.items() if id not in beside}


def load_edition(id: str, folders: Sequence[str | Path] = (), *, root: Path | None = None) -> Edition:
    """The edition with an office's rules from `folders`. `root` holds the editions, if not ours."""
    return _load(id, tuple(map(Path, folders)), root or rules_root(), beside=False)


def read_manifest(id: str, root: Path) -> dict[str, Any]:
    """The checked contents of an edition's `edition.toml`."""
    if id not in (known := edition_ids(root)):
        raise InputError(
            msg("There is no norm {norm}. Choose from: {known}.", norm=id, known=", ".join(known))
        )
    path = root / id / "edition.toml"
    manifest = read_toml(path)
    with within(path):
        expect_keys(manifest, _KEYS, ("title",))
    return {"name": id, **manifest}


def _load(id: str, offices: tuple[Path, ...], root: Path, *, beside: bool) -> Edition:
    if offices or root != rules_root() or id not in edition_ids():
        return _compile(id, offices, root, beside)
    stamp = _code_stamp() + stamp_of(root, ("*/*.rules", "*/edition.toml", "*/tables/*"))
    return kept(f"{id} {beside}", stamp, lambda: _compile(id, offices, root, beside))


@cache
def _code_stamp() -> bytes:
    """A digest of numpy's version and of all the code that has a say in how rules are compiled."""
    packages = ("text", "units", "model", "language", "sections", "concrete", "rules")
    code = [f"{package}/**/*.py" for package in packages]
    data = ("language/**/*.lark", "inputs/catalogue.py", "inputs/properties/*.toml")
    return stamp_of(Path(__file__).parents[1], (*code, *data)) + np.__version__.encode()


def _compile(id: str, offices: tuple[Path, ...], root: Path, beside: bool) -> Edition:
    manifest, statements, renumberings = _layers(id, root, ())
    name = manifest["name"]
    if beside:
        statements = _cited(statements, partial(_named, name))
    if offices:
        statements = _cited(statements, as_written, inherited=True)
    for office in offices:
        if not beside and not (_files(office) or any(_files(office / other) for other in edition_ids(root))):
            raise InputError(msg("There are no rule files in {folder}.", folder=str(office)))
        for folder in [office / id] if beside else [office, office / id]:
            statements = lay_over(statements, _statements(folder))
    program = Program(
        statements,
        functions=[*sections.FUNCTIONS, *concrete.FUNCTIONS],
        supply={key: found.path for key, found in by_key().items()},
        essential=[key for key, found in by_key().items() if found.required],
        cited_as=f"{name} " if beside else "",
    )
    for renumbering in renumberings:
        renumbering.check()
    return Edition(
        id=id,
        name=name,
        title=Message(manifest["title"]),
        limits=tuple(map(Message, manifest.get("limits", ()))),
        folder=root / id,
        program=program,
        concrete_id=manifest.get("concrete"),
        offices=offices,
    )


def _layers(
    id: str, root: Path, extending: tuple[str, ...]
) -> tuple[dict[str, Any], Statements, list[Renumbering]]:
    manifest, path = read_manifest(id, root), root / id / "edition.toml"
    inherited: Statements = {}
    renumberings: list[Renumbering] = []
    if base_id := manifest.get("extends"):
        if base_id in (*extending, id):
            raise InputError(circle_of((*extending, id, base_id)))
        base, inherited, renumberings = _layers(base_id, root, (*extending, id))
        manifest = {key: base[key] for key in ("concrete", "limits") if key in base} | manifest
        with within(path):
            cite = Renumbering(
                manifest.get("clauses", {}), manifest.get("borrowed", ()), base["name"], str(path)
            )
        renumberings.append(cite)
        inherited = _cited(inherited, cite, inherited=True)
    with within(path):
        inherited = _without(inherited, manifest.get("remove", ()))
    if shares := manifest.get("shares"):
        with within(path):
            expect_keys(shares, _SHARES_KEYS, ("edition", "files"))
            lender = read_manifest(shares["edition"], root)
            renumberings.append(Renumbering(shares.get("clauses", {}), (), lender["name"], str(path)))
        files = [root / shares["edition"] / name for name in shares["files"]]
        shared = (found for file in files for found in _parsed(read_text(file), file))
        inherited = lay_over(inherited, [_recited(one, renumberings[-1], inherited=True) for one in shared])
    return manifest, lay_over(inherited, _statements(root / id)), renumberings


def _cited(statements: Statements, cite: Cite, **changes: Any) -> Statements:
    return {key: _recited(found, cite, **changes) for key, found in statements.items()}


def _recited(found: Statement, cite: Cite, **changes: Any) -> Statement:
    return replace(found, cite=partial(_in_turn, found.cite, cite), **changes)


def _in_turn(first: Cite, second: Cite, note: Note, place: Place) -> Note:
    return second(first(note, place), place)


def _named(norm: str, note: Note, _: Place) -> Note:
    return note._replace(clause=f"{norm} {note.clause}")


def _without(statements: Statements, patterns: Iterable[str]) -> Statements:
    removed = set()
    for pattern in patterns:
        if not (found := {key for key in statements if fnmatchcase(key[1], pattern)}):
            raise InputError(not_known(pattern, [name for _, name in statements]))
        removed |= found
    return {key: statement for key, statement in statements.items() if key not in removed}


def _files(folder: Path) -> list[Path]:
    # Editors and macOS leave hidden files with the same ending.
    found = [*sorted(folder.glob("*.rules")), *sorted(folder.glob("tables/*.toml"))]
    return [path for path in found if not path.name.startswith(".")]


def _statements(folder: Path) -> list[Statement]:
    return [statement for path in _files(folder) for statement in _parsed(read_text(path), path)]


@lru_cache(maxsize=256)
def _parsed(text: str, path: Path) -> Sequence[Statement]:
    """The statements of a rule or table file. A shipped rule file is parsed only when it has changed."""
    if path.suffix == ".toml":
        return parse_tables(text, str(path))
    make = partial(parse, text, str(path))
    shipped = path.is_relative_to(rules_root())
    return kept(str(path), _code_stamp() + text.encode(), make) if shipped else make()

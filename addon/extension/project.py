"""The open project as the engine sees it: the model, its products and the settings beside it."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import Message, msg

from . import bridge

if TYPE_CHECKING:
    from ifc_masonry.ifc import Model
    from ifc_masonry.ifc.entities import Entity
    from ifc_masonry.ifc.products import Products
    from ifc_masonry.inputs.settings.project import Settings

UNSAVED = msg("Save the project first: the settings are kept beside it.")

Version = tuple[Path, int, int] | None


def model() -> "Model":
    from ifc_masonry.ifc import Model

    path = bridge.path()
    links = tuple(link for link, moved in _bonsai_links().items() if not moved and link.is_file())
    return Model(bridge.file(), path.name if path else "", path=path, links=links)


def unused_links() -> list[Message]:
    """A limit for each of Bonsai's links that `model` leaves out."""
    return [
        msg(
            "The linked file {file} was moved in Bonsai, and is left out. Export it in its place.",
            file=link.name,
        )
        if moved
        else msg("The linked file {file} was not found, and is left out.", file=link.name)
        for link, moved in _bonsai_links().items()
        if moved or not link.is_file()
    ]


def _bonsai_links() -> dict[Path, bool]:
    """Bonsai's links, unless the settings list the links: then the command line must get the same result."""
    with suppress(InputError):
        if "links" in settings().model_fields_set:
            return {}
    return bridge.links()


def products(step_ids: Iterable[int], kinds: Collection[str]) -> list["Entity"]:
    """The products of the given kinds among these ids. A wall's part stands for the wall."""
    from ifc_masonry.ifc.entities import instances
    from ifc_masonry.ifc.products import Products

    file = bridge.file()
    model_products = Products(file)
    suitable = {product.id(): product for product, kind in model_products.elements() if kind in kinds}
    for product in instances(file, "IfcElement"):
        if not model_products.is_structural(product) and _suits(product, kinds, model_products):
            suitable[product.id()] = product
    found = []
    for step_id in step_ids:
        with suppress(RuntimeError):  # deleted since the check
            product = suitable.get(step_id) or model_products.whole(file.by_id(step_id))
            if product is not None and product.id() in suitable:
                found.append(product.id())
    return [suitable[step_id] for step_id in dict.fromkeys(found)]


def _suits(product: "Entity", kinds: Collection[str], model_products: "Products") -> bool:
    """Whether a product of no structural class is an attachment, or was last checked as a wall or column."""
    from ifc_masonry.ifc.products import WEIGHED

    from .state import current_run

    if (run := current_run()) and product.id() in run.entries:
        return "wall" in kinds or "column" in kinds
    return "attachment" in kinds and any(map(product.is_a, WEIGHED)) and model_products.whole(product) is None


def settings_path() -> Path | None:
    """The file that the command line would use. It need not exist."""
    from ifc_masonry.inputs.settings.project import FILE_NAME

    path = bridge.path()
    return path.with_name(FILE_NAME) if path else None


def writable_settings() -> Path:
    if path := settings_path():
        return path
    raise InputError(UNSAVED)


def settings() -> "Settings":
    return _load(_version_of(settings_path()))


@cache
def editions() -> Mapping[str, Message]:
    from ifc_masonry.rules import masonry_editions

    return masonry_editions()


def forces_paths() -> tuple[Path, ...]:
    with suppress(InputError):  # the main panel shows what is wrong with the settings
        return settings().forces.files
    return ()


def file_versions() -> object:
    """A token that differs once the settings, the forces, the office's rules or the links have changed."""
    links = _bonsai_links()
    paths = [settings_path(), *forces_paths(), *links]
    with suppress(InputError):
        paths += settings().links
        for folder in settings().rule_folders:
            paths += sorted([*folder.glob("*.rules"), *folder.glob("tables/*.toml")])
    return links, list(map(_version_of, paths))


def _version_of(path: Path | None) -> Version:
    if path is None or not path.is_file():
        return None
    status = path.stat()
    return path, status.st_mtime_ns, status.st_size


@lru_cache(maxsize=1)
def _load(version: Version) -> "Settings":
    from ifc_masonry.inputs.settings.project import load_settings

    return load_settings(version[0] if version else None)

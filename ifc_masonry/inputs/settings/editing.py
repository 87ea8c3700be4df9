"""Changing `masonry.toml` from a form, keeping its comments and its order."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from ifc_masonry.inputs.settings.project import Settings, parse_settings
from ifc_masonry.storage.files import read_text, write_atomically


def edit_settings(path: str | os.PathLike[str], changes: Mapping[tuple[str, ...], object]) -> Settings:
    """Saves changes such as `{("floors", "live"): "2 kPa"}`, if all are valid. None removes a key."""
    path = Path(path)
    text = read_text(path).replace("\xa0", " ") if path.exists() else ""
    parse_settings(text, path)
    document = tomlkit.parse(text)
    for (*tables, key), value in changes.items():
        table: Any = document
        for name in tables:
            table = table.get(name, {}) if value is None else table.setdefault(name, {})
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value
    text = tomlkit.dumps(document)
    settings = parse_settings(text, path)
    write_atomically(path, text.encode())
    return settings

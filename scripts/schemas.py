"""Write the JSON Schemas in `docs/schemas` from the classes that read and write those files."""

import json
from pathlib import Path

from ifc_masonry.inputs.settings.project import settings_schema
from ifc_masonry.reports.json_format import Batch, Comparison, Result

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "schemas"


def schemas() -> dict[str, str]:
    settings = settings_schema()
    found = {"settings": settings} | {
        record.__name__.lower(): {"$schema": settings["$schema"], **record.model_json_schema()}
        for record in (Result, Batch, Comparison)
    }
    return {
        f"{name}.schema.json": json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
        for name, schema in found.items()
    }


if __name__ == "__main__":
    for file, text in schemas().items():
        (FOLDER / file).write_text(text, encoding="utf-8", newline="\n")

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[3]


def test_every_masonry_property_is_read_by_the_rules_with_all_its_choices():
    rules = "\n".join(
        path.read_text(encoding="utf-8") for path in (ROOT / "rules/sn-kr-51-01").glob("*.rules")
    )
    inputs = dict(re.findall(r'^input (\w+): ((?:"\w+",?\s*)+|\w+)', rules, flags=re.MULTILINE))
    files = [f"masonry{topic}.toml" for topic in ("", "_bearings", "_conditions", "_details", "_layers")]
    for file in files:
        sets = tomllib.loads((ROOT / "ifc_masonry/inputs/properties" / file).read_text(encoding="utf-8"))
        for name, entry in (item for entries in sets.values() for item in entries.items()):
            declared = inputs[re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()]
            if declared.startswith('"'):
                assert set(re.findall(r"\w+", declared)) == set(entry["choices"]), name

"""The `masonry.toml` that `init` writes. As written it loads, and it guesses no grade and no load."""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import tomlkit

from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.layers import CHECKED_FAMILIES
from ifc_masonry.inputs.matching import exactly
from ifc_masonry.inputs.material_names import recognise
from ifc_masonry.inputs.settings.project import DEFAULT_NORM, FORMAT, load_settings
from ifc_masonry.model.building import CHECKED_KINDS, Building
from ifc_masonry.model.description import Description, Layer
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import fold

Translate = Callable[[Message], str]

_EXAMPLES = {
    "unit_kind": '"clay_brick"',
    "unit_grade": '"M100"',
    "mortar_grade": '"M50"',
    "void_ratio": '"30 %"',
    "concrete_class": '"B25"',
    "family": '"other"',
}
_CLASSED_KINDS = ("aerated_block", "foam_block", "polystyrene_block")


@dataclass
class _Use:
    layer: Layer
    counts: Counter[str] = field(default_factory=Counter)
    bearing_in: list[Description] = field(default_factory=list)
    """The walls and columns whose load it carries."""


def settings_template(building: Building, translate: Translate = str, links: Sequence[str] = ()) -> str:
    """The text of a first `masonry.toml`, with an entry for each of the building's materials."""
    uses = _uses(building)
    checked = [use for use in uses if use.bearing_in and use.layer.family in (*CHECKED_FAMILIES, "unknown")]
    blocks = [
        _comment(
            translate(
                msg(
                    "Settings of ifc-masonry. Grades and loads are never guessed: "
                    "remove the # before each line that you need, and replace the example value."
                )
            )
        ),
        f'format = {FORMAT}\nnorm = "{DEFAULT_NORM}"',
        *([tomlkit.dumps({"links": list(links)}).strip()] if links else []),
        _comment(
            translate(
                msg(
                    "Materials of walls and columns. The first match wins. Unit kinds: {kinds}.",
                    kinds=", ".join(catalogue.by_key()["unit_kind"].choices),
                )
            )
        ),
        *("\n".join(_entry(use, translate, checked=True)) for use in checked),
        _loads(translate),
    ]
    if others := [use for use in uses if not any(use is found for found in checked)]:
        blocks.append(_comment(translate(msg("The other materials only add weight."))))
        blocks += ["\n".join(_entry(use, translate, checked=False)) for use in others]
    return "\n\n".join(blocks) + "\n"


def _uses(building: Building) -> list[_Use]:
    """The materials in use, the commonest first. Names that one pattern would match alike are one."""
    descriptions = describe(building, load_settings())
    uses: dict[str, _Use] = {}
    for element in building.elements:
        if element.kind == "space" or not element.solids:
            continue
        description = descriptions[element.id]
        for key, layer in {fold(layer.name): layer for layer in description.layers}.items():
            uses.setdefault(key, _Use(layer)).counts[element.ifc_class] += 1
        if element.kind in CHECKED_KINDS:
            use = uses[fold(description.leaf.name)]
            use.bearing_in.append(description)
            # One element's own properties must not hide what the rest of them lack.
            if len(use.bearing_in) == 1 or len(description.leaf.values) < len(use.layer.values):
                use.layer = description.leaf
    return sorted(uses.values(), key=lambda use: (-use.counts.total(), use.layer.name))


def _entry(use: _Use, translate: Translate, *, checked: bool) -> Iterator[str]:
    layer, named = use.layer, recognise(use.layer.name)
    counts = ", ".join(f"{count} {ifc_class}" for ifc_class, count in sorted(use.counts.items()))
    yield "[[materials]]"
    yield _line(
        f"match = {tomlkit.string(exactly(layer.name)).as_string()}",
        counts if layer.name else translate(msg("no material: {counts}", counts=counts)),
    )
    for key in _needed(layer, hollow=named.hollow) if checked else ():
        given = layer.values.get(key)
        if key in named.stated and given and given.value == named.stated[key]:
            yield _line(f'{key} = "{given.value}"', translate(msg("stated by the name")))
        elif all(key in description.values for description in use.bearing_in):
            continue
        elif key == "unit_kind" and named.kind:
            suggestion = f'{"" if layer.family == "masonry" else "# "}unit_kind = "{named.kind}"'
            yield _line(suggestion, translate(msg("suggested by the name: check it")))
        elif key == "unit_grade" and named.kind in _CLASSED_KINDS:
            yield '# unit_grade = "B2.5"'
        elif key in ("concrete_class", "family") and layer.family == "unknown":
            hints = {
                "concrete_class": msg("instead, for concrete"),
                "family": msg("instead, for anything else"),
            }
            yield _line(f"# {key} = {_EXAMPLES[key]}", translate(hints[key]))
        else:
            yield f"# {key} = {_EXAMPLES[key]}"
    if layer.density:
        origin = layer.values["density"].source if "density" in layer.values else msg("assumed")
        yield _line(f'# density = "{layer.density:.0f} kg/m3"', translate(origin))


def _needed(layer: Layer, *, hollow: bool) -> Sequence[str]:
    if layer.family == "concrete":
        return ["concrete_class"]
    masonry = ["unit_kind", "unit_grade", "mortar_grade", *(["void_ratio"] if hollow else [])]
    return masonry if layer.family == "masonry" else [*masonry, "concrete_class", "family"]


def _loads(translate: Translate) -> str:
    return "\n".join(
        [
            _line("[floors]", translate(msg("characteristic values, beside the slab's own weight"))),
            _line('# kind = "precast"', "precast, cast, timber"),
            _line('# span = "short"', "short, long, both"),
            '# finishes = "1.5 kPa"',
            '# live = "1.5 kPa"',
            '# use = "dwelling"',
            "",
            "[roof]",
            '# finishes = "2 kPa"',
            '# snow = "0.7 kPa"',
            _line("# tied = true", translate(msg("pitched roofs do not push their walls apart"))),
            "",
            "# [wind]",
            '# pressure = "0.38 kPa"',
            _line('# terrain = "B"', "A, B, C"),
            "",
            _line("# [soil]", translate(msg("for basement walls"))),
            '# level = "-0.6 m"',
            '# unit_weight = "18 kN/m3"',
            '# friction_angle = "30 deg"',
        ]
    )


def _line(setting: str, remark: str) -> str:
    return f"{setting:<34} # {''.join(filter(str.isprintable, remark))}"


def _comment(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="# ", subsequent_indent="# ")

"""Combines the rows of a table that are load cases, by the factors of the load norm."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations, product
from math import prod

import numpy as np

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.forces.force_rows import ForceRow, at
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.force_settings import CASE_KINDS, ForceSettings
from ifc_masonry.inputs.settings.load_norm import LoadNorm
from ifc_masonry.model.description import Forces
from ifc_masonry.text.messages import msg

_MOST_COMBINATIONS = 5000
_VECTOR = ("axial", "moment_out_of_plane", "moment_in_plane", "shear_out_of_plane", "shear_in_plane")
Factors = dict[str, float]
"""The factor on each load case that acts in a combination."""


def combined(rows: Sequence[ForceRow], settings: ForceSettings, norm: LoadNorm) -> list[ForceRow]:
    """The combinations at each section, from its rows of load cases."""
    kinds = _kinds(rows, settings)
    with at(rows[0].place):
        found = list(_combinations(kinds, norm, design=settings.case_values == "design"))
    matrix = np.array([[factors.get(case, 0.0) for case in kinds] for factors in found])
    names = [_name(factors) for factors in found]
    special = [any(kinds[case] == "special" for case in factors) for factors in found]
    made = []
    for first, by_case in _sections(rows):
        gaps = [gap for forces in by_case.values() for gap in forces.gaps]
        if missing := [case for case in (*kinds, *_listed(settings)) if not _is_among(case, by_case)]:
            cases = ", ".join(dict.fromkeys(missing))
            gaps.append(msg("The table of forces lacks these load cases for it: {cases}.", cases=cases))
        vectors = [[getattr(by_case.get(case), name, 0.0) for name in _VECTOR] for case in kinds]
        like = next(iter(by_case.values()))._replace(gaps=tuple(dict.fromkeys(gaps)))
        seen = set()
        for name, is_special, values in zip(
            names, special, (matrix @ vectors).round(6).tolist(), strict=True
        ):
            # The piers of a wall keep every combination, as their forces are added up by its name.
            if like.member or (is_special, *values) not in seen:
                seen.add((is_special, *values))
                forces = like._replace(name=name, long_term_axial=values[0], special=is_special)
                forces = forces._replace(**dict(zip(_VECTOR, values, strict=True)))
                made.append(first._replace(forces=forces, load_case="", partial=False))
    return made


def _kinds(rows: Sequence[ForceRow], settings: ForceSettings) -> dict[str, str]:
    """The kind of each load case, as the settings give it."""
    first = {row.load_case: row for row in reversed(rows)}
    kinds = {
        row.load_case: [kind for kind in CASE_KINDS if matches(row.load_case, getattr(settings, kind))]
        for row in rows
        if row is first[row.load_case]
    }
    if unclear := [case for case, own in kinds.items() if len(own) != 1]:
        with at(first[unclear[0]].place):
            raise InputError(
                msg(
                    "The rows are load cases, not combinations. List each of {cases} under exactly one of "
                    "{kinds} in [forces], or export the combinations.",
                    cases=", ".join(unclear),
                    kinds=", ".join(CASE_KINDS),
                )
            )
    with at(rows[0].place):
        if ["permanent"] not in kinds.values():
            raise InputError(msg("No load case is listed as permanent, so the weight is missing."))
        if not settings.case_values:
            raise InputError(
                msg(
                    'Say whether the load cases include their load factors: set case_values = "design" '
                    'or "normative" in [forces].'
                )
            )
    return {case: own[0] for case, own in kinds.items()}


def _listed(settings: ForceSettings) -> list[str]:
    """The cases that the settings expect. `special` is left out, as it may name combinations."""
    return [pattern for kind in CASE_KINDS if kind != "special" for pattern in getattr(settings, kind)]


def _is_among(pattern: str, by_case: Mapping[str, Forces]) -> bool:
    return pattern in by_case or any(matches(case, [pattern]) for case in by_case)


def _sections(rows: Sequence[ForceRow]) -> list[tuple[ForceRow, dict[str, Forces]]]:
    """The first row of each section, and its forces by load case."""
    found: dict[object, tuple[ForceRow, dict[str, Forces]]] = {}
    for row in rows:
        if forces := row.forces:
            by_case = found.setdefault((row.keys, row.section, forces.member), (row, {}))[1]
            earlier = by_case.setdefault(row.load_case, forces)
            if any(getattr(earlier, name) != getattr(forces, name) for name in _VECTOR):
                with at(row.place):
                    raise InputError(
                        msg(
                            "Load case {case} has other forces for the same element and section in {place}.",
                            case=row.load_case,
                            place=earlier.source,
                        )
                    )
    return list(found.values())


def _combinations(kinds: Mapping[str, str], norm: LoadNorm, *, design: bool) -> Iterator[Factors]:
    """Each set of loads that can act together, with the permanent ones at their most and their least."""
    cases: dict[str, list[str]] = defaultdict(list)
    for case, kind in kinds.items():
        cases[kind].append(case)
    # The table does not tell how heavy a floor's load or a roof is, so the greater factor is taken.
    live = max(norm.live.factor, norm.live.light_factor)
    load_factors = {
        "permanent": norm.weight.structure,
        "finishes": norm.weight.finishes,
        "soil": norm.soil.factor,
        "long_term": live,
        "live": live,
        "snow": max(norm.snow.factor, norm.snow.light_roof_factor),
        "wind": norm.wind.factor,
        "special": 1.0,
    }
    sizes = [2 ** len(cases[kind]) for kind in ("long_term", "live", "snow")]
    sizes += [1 + 2 * len(cases[kind]) for kind in ("wind", "special")]
    if prod(sizes) * 2 ** sum(bool(cases[kind]) for kind in CASE_KINDS[:3]) > _MOST_COMBINATIONS:
        raise InputError(msg("There are too many load cases to combine. Export the combinations instead."))
    choices = {kind: _choices(kind, cases[kind], norm, load_factors[kind]) for kind in CASE_KINDS}
    for chosen in product(*choices.values()):
        acting = dict(zip(choices, chosen, strict=True))
        shares = _combination_factors(acting, norm)
        yield {
            case: factor * shares.get(kind, 1.0) * (1.0 if design else load_factors[kind])
            for kind, factors in acting.items()
            for case, factor in factors.items()
        }


def _choices(kind: str, cases: Sequence[str], norm: LoadNorm, load_factor: float) -> list[Factors]:
    """The ways in which the cases of one kind can act, as shares of their design values."""
    if not cases:
        return [{}]
    whole = dict.fromkeys(cases, 1.0)
    if kind in ("permanent", "finishes"):
        return [whole, dict.fromkeys(cases, norm.weight.favourable / load_factor)]
    if kind == "soil":  # a wall also stands before it is backfilled
        return [whole, {}]
    if kind in ("wind", "special"):
        return [{}, *({case: sign} for case in cases for sign in (1.0, -1.0))]
    subsets = chain.from_iterable(combinations(cases, size) for size in range(len(cases) + 1))
    return [dict.fromkeys(subset, 1.0) for subset in subsets]


def _combination_factors(acting: Mapping[str, Factors], norm: LoadNorm) -> dict[str, float]:
    """The factor of each variable kind. The cases of one kind count as one load, which is the heavier way."""
    short = [kind for kind in ("live", "snow", "wind") if acting[kind]]
    if len(short) + bool(acting["long_term"]) < 2 and not acting["special"]:
        return {}
    factors = norm.load_cases.special if acting["special"] else norm.load_cases.basic
    return dict.fromkeys(short, factors.short_term) | {"long_term": factors.long_term}


def _name(factors: Factors) -> str:
    """A combination as its formula: `1.1·[1] + 1.17·[2] − 1.26·[4]`."""
    terms = (
        ("− " if factor < 0 else "+ ") + ("" if abs(factor) == 1 else f"{abs(factor):.3g}·") + f"[{case}]"
        for case, factor in factors.items()
    )
    return " ".join(terms).removeprefix("+ ")

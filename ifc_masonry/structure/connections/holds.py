"""Which stretches of a wall are held sideways, though no floor touches them."""

from itertools import compress, pairwise

from ifc_masonry.geometry.elevations import runs
from ifc_masonry.structure.pieces import Panel

_OVERHANG = 0.6


def fill_holds(panel: Panel) -> None:
    """Marks short unrestrained stretches as held, since they span sideways to floors or cross walls."""
    if panel.facing:
        panel.held, panel.held_foot = [True] * len(panel.held), [True] * len(panel.held)
    if not all(panel.held):
        _hold_tops(panel, [at for bay in panel.bays if bay.held_ends == 2 for at in (bay.start, bay.end)])
    if any(panel.held_foot) and not all(panel.held_foot):
        floor = min(compress(panel.floor, panel.held_foot))
        for a, b in runs([not held for held in panel.held_foot]):
            if panel.stations[b] - panel.stations[a] <= _OVERHANG and floor < min(panel.ceiling[a:b]):
                panel.held_foot[a:b], panel.floor[a:b] = [True] * (b - a), [floor] * (b - a)


def _hold_tops(panel: Panel, walls: list[float]) -> None:
    (low, high), stations, held = panel.clear, panel.stations, panel.held
    touched = held.copy()
    for a, b in runs([not one for one in touched]):
        start, end = stations[a], stations[b]
        if end - start <= _OVERHANG and any(held):
            held[a:b] = [True] * (b - a)
            continue
        longest = (high - low) * (2 if all(panel.covered[a:b]) else 1)
        stops = sorted([*walls, *([start] if a else []), *([end] if b < len(held) else [])])
        for first, second in pairwise(stops):
            if second - first <= longest and second > start and first < end:
                for cell in range(a, b):
                    held[cell] |= first - 0.4 < (stations[cell] + stations[cell + 1]) / 2 < second + 0.4
    # Where it is held through its neighbours, it is held at their levels.
    if any(touched):
        highest = max(compress(panel.ceiling, touched))
        panel.ceiling = [min(z, highest) if on else z for z, on in zip(panel.ceiling, held, strict=True)]

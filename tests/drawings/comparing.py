"""Sets each pier's verdict in one drawing beside its verdict in the plainest."""

from functools import cache

import shapely

from ifc_masonry import check
from tests.drawings.generator import Drawing, draw, piers, settings_of

TOLERANCE = 0.1


def check_drawing(house, drawing, folder, **settings):
    main, *linked = draw(house, drawing)
    links = {"links": [b.write(folder / "floors.ifc") for b in linked]} if linked else {}
    return check(main.file, settings_of(house) | links | settings)


def members_at_piers(house, drawing, result):
    members = [
        member for element in result.elements if element.material == "Brick" for member in element.members
    ]
    return [
        next(
            one
            for one in members
            if one.levels[0] < level < one.levels[1]
            and shapely.Polygon(one.plan).contains(shapely.Point(at.real, at.imag))
        )
        for at, level in piers(house, drawing)
    ]


def answered(house, drawing, folder):
    """Its piers, with every question that a drawing can raise answered as the house is built."""
    answers = [
        {"name": ["Slab", "Plank"], "span_direction": "y"},
        {"name": "Inner", "role": "partition"},
        {"name": "Facade*", "facing_carried": False},
    ]
    return members_at_piers(house, drawing, check_drawing(house, drawing, folder, elements=answers))


@cache
def as_built(house):
    return answered(house, Drawing(), None)


def faults(house, drawing, folder):
    """The piers that pass though they fail as built, or that differ even once the questions are answered."""
    truth, result = as_built(house), check_drawing(house, drawing, folder)
    drawn = members_at_piers(house, drawing, result)
    found = [
        ("a failure passes", *_figures(true, one))
        for true, one in zip(truth, drawn, strict=True)
        if (true.status, one.status) == ("fail", "pass")
    ]
    if result.questions and not all(map(_agrees, truth, drawn)):
        drawn = answered(house, drawing, folder)
    return found + [
        ("differs", *_figures(true, one))
        for true, one in zip(truth, drawn, strict=True)
        if not _agrees(true, one)
    ]


def _agrees(true, drawn):
    has_verdict = drawn.status in ("pass", "fail") or drawn.status == true.status
    return has_verdict and abs(drawn.utilisation - true.utilisation) <= TOLERANCE * true.utilisation


def _figures(true, drawn):
    return true.mark, *(
        (one.status.value, one.checks[0].id, round(one.utilisation, 3)) for one in (true, drawn)
    )

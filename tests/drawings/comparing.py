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


@cache
def as_built(house):
    """Its piers, drawn plainly and with every question answered truly."""
    answers = [{"name": "Slab", "span_direction": "y"}, {"name": "Facade*", "facing_carried": False}]
    return members_at_piers(house, Drawing(), check_drawing(house, Drawing(), None, elements=answers))


def faults(house, drawing, folder):
    """What is wrong with each pier in this drawing: nothing, if it agrees with the plain one or waits."""
    result = check_drawing(house, drawing, folder)
    found = []
    for true, drawn in zip(as_built(house), members_at_piers(house, drawing, result), strict=True):
        if drawn.status == "incomplete" and any(reason.question for reason in drawn.reasons):
            continue
        said = [
            (one.status.value, one.checks and (one.checks[0].id, round(one.utilisation, 3)))
            for one in (true, drawn)
        ]
        near = (
            abs(drawn.utilisation - true.utilisation) <= TOLERANCE * true.utilisation
            if drawn.checks
            else False
        )
        # The figures of a second reading come with their question, and may well be worse.
        asked = drawn.readings and drawn.utilisation > true.utilisation and drawn.status == true.status
        if true.status == "fail" and drawn.status == "pass":
            found.append(("a failure passes", true.mark, *said))
        elif not (near or asked) or (drawn.status not in ("pass", "fail") and drawn.status != true.status):
            found.append(("differs", true.mark, *said))
    return found

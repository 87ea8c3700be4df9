"""BCF 2.1: a topic for each failing element, and for each question that needs an answer."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from math import dist, hypot, radians, sin
from typing import NamedTuple
from uuid import UUID, uuid5

import bcf.v2.model as bcf
from bcf.xml_parser import XmlParserSerializer
from xsdata.models.datatype import XmlDateTime

from ifc_masonry.model.status import Status
from ifc_masonry.reports.note.formats.archive import timeless
from ifc_masonry.reports.questions import wording
from ifc_masonry.reports.questions.lines import question_lines
from ifc_masonry.reports.safe_text import printable
from ifc_masonry.reports.summary import headline_check, title
from ifc_masonry.reports.verdict_text import details, scope, stable_keys
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.text.translation import Translator

_NAMESPACE = UUID("6c1d0a52-7e0b-4f5e-9a43-2f8d5b7c9e11")
"""Never change it: trackers know a topic by the id that is made from it."""
# BCF demands a date, and the same input must give the same bytes.
_DATE = XmlDateTime(2000, 1, 1, 0, 0, 0, offset=0)
_FIELD_OF_VIEW = 60.0
_MARGIN = 1.2
_TILT = 0.35


class _Topic(NamedTuple):
    key: str
    """What its id is made from: the same in every language and from export to export."""
    kind: str
    title: str
    storeys: list[str]
    lines: list[str]
    selected: list[str]
    """GlobalIds."""
    seen: list[ElementResult]
    """The elements that the camera takes in. It faces the first."""


def render(result: Result, t: Translator) -> bytes:
    """The BCF archive, put together here, as bcf-client would stamp it with the time and random ids."""
    model = printable(result.model)
    project = bcf.Project(name=model, project_id=str(uuid5(_NAMESPACE, model)))
    files: dict[str, object] = {
        "bcf.version": bcf.Version(version_id="2.1", detailed_version="2.1"),
        "project.bcfp": bcf.ProjectExtension(project=project, extension_schema=""),
    }
    middle = _middle([element.bounds for element in result.elements if element.bounds])
    for topic in (*_failures(result, t), *_questions(result, t)):
        guid = uuid5(_NAMESPACE, topic.key)
        view = _viewpoint(topic, str(uuid5(guid, "viewpoint")), middle)
        files[f"{guid}/markup.bcf"] = _markup(result, topic, str(guid), view.guid, t)
        files[f"{guid}/viewpoint.bcfv"] = view
    serializer, buffer = XmlParserSerializer(), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            if name.endswith("/markup.bcf"):  # BCF 2.1 asks for an entry for each topic's folder
                archive.writestr(name.removesuffix("markup.bcf"), b"")
            archive.writestr(name, serializer.serialize(content))
    return timeless(buffer)


def _failures(result: Result, t: Translator) -> Iterator[_Topic]:
    for element, key in zip(result.elements, stable_keys(result.elements), strict=True):
        if element.status is Status.FAIL:
            check = headline_check(element)
            yield _Topic(
                key=key,
                kind="Error",
                title=f"{title(element)}: {t(check.title)}" if check else title(element),
                storeys=[element.storey],
                lines=list(details(element, t)),
                selected=[element.global_id],
                seen=[element],
            )


def _questions(result: Result, t: Translator) -> Iterator[_Topic]:
    for number, one in wording.pressing(result).items():
        ids = {element.id for element in (*one.elements, *(member.element for member in one.undecided))}
        _, *lines = question_lines(number, one, result, t)
        yield _Topic(
            key=f"question {one.question.topic} {one.question.text} {one.question.readings[0].answer}",
            kind="Request",
            title=t(one.question.text),
            storeys=list(wording.by_storey(one, result)),
            lines=["  " * (line.depth - 2) + line.text for line in lines],
            selected=list(dict.fromkeys(element.global_id for element in one.elements)),
            seen=[element for element in result.elements if element.id in ids],
        )


def _markup(result: Result, about: _Topic, guid: str, view: str, t: Translator) -> bcf.Markup:
    topic = bcf.Topic(
        guid=guid,
        topic_type=about.kind,
        topic_status="Open",
        title=printable(about.title),
        labels=[printable(storey) for storey in about.storeys if storey],
        creation_date=_DATE,
        creation_author="ifc-masonry",
        description=printable("\n".join((*about.lines, "", *scope(result, t)))),
    )
    names = (result.model, *(link.name for link in result.links))
    return bcf.Markup(
        header=bcf.Header(
            file=[bcf.HeaderFile(filename=printable(name), is_external=True) for name in names]
        ),
        topic=topic,
        viewpoints=[bcf.ViewPoint(guid=view, viewpoint="viewpoint.bcfv")],
    )


def _viewpoint(topic: _Topic, guid: str, middle: Sequence[float]) -> bcf.VisualizationInfo:
    selection = bcf.ComponentSelection(
        component=[bcf.Component(ifc_guid=printable(one)) for one in topic.selected]
    )
    components = bcf.Components(
        view_setup_hints=bcf.ViewSetupHints(
            spaces_visible=False, space_boundaries_visible=False, openings_visible=False
        ),
        selection=selection,
        visibility=bcf.ComponentVisibility(default_visibility=True),
    )
    sides = list(zip(*(element.bounds for element in topic.seen if element.bounds), strict=True))
    camera = _camera(topic.seen[0], [*map(min, sides[:3]), *map(max, sides[3:])], middle) if sides else None
    return bcf.VisualizationInfo(guid=guid, components=components, perspective_camera=camera)


def _camera(
    element: ElementResult, bounds: Sequence[float], middle: Sequence[float]
) -> bcf.PerspectiveCamera:
    """A camera that faces the element from outside and a little above, with all of it in view."""
    centre = _middle([bounds])
    distance = _MARGIN * dist(bounds[:3], bounds[3:]) / 2 / sin(radians(_FIELD_OF_VIEW / 2))
    x, y = _facing(element)
    if x * (middle[0] - centre[0]) + y * (middle[1] - centre[1]) < 0:
        x, y = -x, -y
    level = (1 - _TILT**2) ** 0.5
    ahead, up = (x * level, y * level, -_TILT), (x * _TILT, y * _TILT, level)
    eye = [at - distance * along for at, along in zip(centre, ahead, strict=True)]
    return bcf.PerspectiveCamera(
        camera_view_point=bcf.Point(**_xyz(*eye)),
        camera_direction=bcf.Direction(**_xyz(*ahead)),
        camera_up_vector=bcf.Direction(**_xyz(*up)),
        field_of_view=_FIELD_OF_VIEW,
    )


def _middle(boxes: Sequence[Sequence[float]]) -> list[float]:
    return [sum(box[axis] + box[axis + 3] for box in boxes) / (2 * len(boxes) or 1) for axis in range(3)]


def _facing(element: ElementResult) -> tuple[float, float]:
    """The unit vector in plan that runs across the element's length."""
    points = [point for member in element.members for point in member.plan] or [(0.0, 0.0)]
    start = max(points, key=lambda point: dist(point, points[0]))
    end = max(points, key=lambda point: dist(point, start))
    dx, dy = end[0] - start[0], end[1] - start[1]
    length = hypot(dx, dy)
    return (-dy / length, dx / length) if length else (0.0, 1.0)


def _xyz(*values: float) -> dict[str, float]:
    return {axis: round(float(value), 6) + 0.0 for axis, value in zip("xyz", values, strict=True)}

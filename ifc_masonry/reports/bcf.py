"""BCF 2.1: a topic for each failing element."""

import io
import zipfile
from collections.abc import Sequence
from math import dist, hypot, radians, sin
from uuid import UUID, uuid5

import bcf.v2.model as bcf
from bcf.xml_parser import XmlParserSerializer
from xsdata.models.datatype import XmlDateTime

from ifc_masonry.model.status import Status
from ifc_masonry.reports.note.formats.archive import timeless
from ifc_masonry.reports.safe_text import printable
from ifc_masonry.reports.summary import title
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


def render(result: Result, t: Translator) -> bytes:
    """The BCF archive, put together here, as bcf-client would stamp it with the time and random ids."""
    model = printable(result.model)
    project = bcf.Project(name=model, project_id=str(uuid5(_NAMESPACE, model)))
    files: dict[str, object] = {
        "bcf.version": bcf.Version(version_id="2.1", detailed_version="2.1"),
        "project.bcfp": bcf.ProjectExtension(project=project, extension_schema=""),
    }
    middle = _middle([element.bounds for element in result.elements if element.bounds])
    for element, key in zip(result.elements, stable_keys(result.elements), strict=True):
        if element.status is Status.FAIL:
            topic = uuid5(_NAMESPACE, key)
            view = _viewpoint(element, str(uuid5(topic, "viewpoint")), middle)
            files[f"{topic}/markup.bcf"] = _markup(result, element, str(topic), view.guid, t)
            files[f"{topic}/viewpoint.bcfv"] = view
    serializer, buffer = XmlParserSerializer(), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, serializer.serialize(content))
    return timeless(buffer)


def _markup(result: Result, element: ElementResult, guid: str, view: str, t: Translator) -> bcf.Markup:
    governing = element.governing
    heading = f"{title(element)}: {t(governing[1].title)}" if governing else title(element)
    topic = bcf.Topic(
        guid=guid,
        topic_type="Error",
        topic_status="Open",
        title=printable(heading),
        labels=[printable(element.storey)] if element.storey else [],
        creation_date=_DATE,
        creation_author="ifc-masonry",
        description=printable("\n".join((*details(element, t), "", *scope(result, t)))),
    )
    return bcf.Markup(
        header=bcf.Header(file=[bcf.HeaderFile(filename=printable(result.model), is_external=True)]),
        topic=topic,
        viewpoints=[bcf.ViewPoint(guid=view, viewpoint="viewpoint.bcfv")],
    )


def _viewpoint(element: ElementResult, guid: str, middle: Sequence[float]) -> bcf.VisualizationInfo:
    selection = bcf.ComponentSelection(component=[bcf.Component(ifc_guid=printable(element.global_id))])
    components = bcf.Components(
        view_setup_hints=bcf.ViewSetupHints(
            spaces_visible=False, space_boundaries_visible=False, openings_visible=False
        ),
        selection=selection,
        visibility=bcf.ComponentVisibility(default_visibility=True),
    )
    camera = _camera(element, element.bounds, middle) if element.bounds else None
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

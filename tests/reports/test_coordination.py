"""BCF and JUnit, read back as other tools would."""

from dataclasses import astuple, replace
from io import BytesIO
from itertools import product
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import numpy as np
import pytest
from bcf.bcfxml import load

from ifc_masonry.reports import bcf, junit
from ifc_masonry.text.translation import translator
from tests.reports.results import TIMBER, element, mixed, result

EN = translator("en")
HOSTILE = "<b>=1 & Дубал ң\x01]]>"


@pytest.fixture
def topics(tmp_path):
    def read(found):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.bcf"
        path.write_bytes(bcf.render(found, EN))
        with load(path) as project:
            return {guid: (one.topic, *one.viewpoints.values()) for guid, one in project.topics.items()}

    return read


def test_a_topic_selects_and_frames_the_failing_element(topics):
    found = mixed(HOSTILE)
    ((topic, view),) = topics(found).values()
    assert topic.title.startswith("<b>=1 & Дубал ң")
    assert all(part in topic.description for part in ("600 kN against 500 kN", "mortar M100", "Seismic"))
    info = view.visualization_info
    assert [one.ifc_guid for one in info.components.selection.component] == [found.elements[0].global_id]
    eye, ahead, up, field = map(np.array, astuple(info.perspective_camera))
    rays = np.array(list(product((10, 10.51), (20, 26), (0, 3)))) - eye
    angles = np.degrees(np.arccos(rays @ ahead / np.linalg.norm(rays, axis=1)))
    assert field / 4 < angles.max() < field / 2
    assert ahead @ up == pytest.approx(0, abs=1e-5)
    assert abs(ahead[0]) > 0.8  # the wall runs along Y, and is seen from its face


@pytest.mark.parametrize("side", [-1, 1])
def test_a_facade_is_seen_from_outside(topics, side):
    opposite = replace(element(2, 0.5), bounds=(10 + 12 * side, 20, 0, 10.51 + 12 * side, 26, 3))
    ((_, view),) = topics(result(element(1, 1.2), opposite)).values()
    assert (view.visualization_info.perspective_camera.camera_view_point.x - 10) * side < 0


def test_topic_ids_survive_a_new_export_and_stay_apart_for_repeated_global_ids(topics):
    first = result(element(1, 1.2, global_id="A"), element(2, 1.2, global_id="A"))
    later = result(
        element(7, 1.1, global_id="B"), element(8, 1.5, global_id="A"), element(9, 1.5, global_id="A")
    )
    assert len(topics(first)) == 2
    assert topics(first).keys() < topics(replace(later, model="renamed.ifc", sha256="1")).keys()


def test_a_model_that_passes_gives_an_empty_bcf(topics):
    assert topics(result(element(1, 0.5))) == {}


def cases(found, new=None):
    root = fromstring(junit.render([junit.suite("model.ifc", found, EN, new)]))
    return root, [[child.tag for child in case] for case in root.iter("testcase")]


def test_junit_shows_nothing_unchecked_as_green():
    root, tags = cases(mixed(HOSTILE))
    assert tags == [["failure"], [], ["error"], ["skipped"]]
    for node in (root, root[0]):
        assert [node.get(key) for key in ("tests", "failures", "errors", "skipped")] == ["4", "1", "1", "1"]
    assert root.find(".//testcase").get("name").startswith("<b>=1 & Дубал ң")
    assert "Seismic" in root.find(".//system-out").text


def test_junit_skips_what_the_baseline_knows():
    assert cases(mixed(), new={3})[1] == [["skipped"], [], ["error"], ["skipped"]]


@pytest.mark.parametrize("elements", [(), (element(1, reasons=(TIMBER,)),)])
def test_junit_has_an_error_when_nothing_was_checked(elements):
    assert cases(result(*elements), new=())[0].get("errors") == "1"


def test_each_topic_has_an_entry_for_its_folder():
    with ZipFile(BytesIO(bcf.render(mixed(), EN))) as archive:
        folder, markup, view = archive.infolist()[2:]
    assert folder.is_dir() and not folder.compress_size
    assert [markup.filename, view.filename] == [
        f"{folder.filename}markup.bcf",
        f"{folder.filename}viewpoint.bcfv",
    ]


def test_every_junit_error_has_its_text_in_its_body():
    suites = [junit.unreadable_suite("a.ifc", TIMBER.message, EN), junit.suite("b.ifc", result(), EN)]
    errors = fromstring(junit.render(suites)).findall(".//error")
    assert len(errors) == 2 and all(error.text == error.get("message") != "" for error in errors)

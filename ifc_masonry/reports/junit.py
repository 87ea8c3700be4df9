"""JUnit XML: a suite for each model and a case for each element."""

from collections.abc import Container, Iterable
from xml.etree.ElementTree import Element, SubElement

from ifc_masonry.model.status import Status
from ifc_masonry.reports.summary import nothing_checked, title, verdict_sentence
from ifc_masonry.reports.verdict_text import details, headline, scope, stable_keys
from ifc_masonry.reports.xml_file import xml_bytes
from ifc_masonry.result.elements import Result
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

# CI servers show a skipped case as harmless, so what could not be checked is an error.
_TAGS = {
    Status.FAIL: "failure",
    Status.INCOMPLETE: "error",
    Status.OUT_OF_SCOPE: "error",
    Status.SKIPPED: "skipped",
}
_TOTALS = {"tests": "", "failures": "/failure", "errors": "/error", "skipped": "/skipped"}


def suite(name: str, result: Result, t: Translator, new: Container[int] | None = None) -> Element:
    """One model's test suite. Given `new`, the ids of the new findings, the other findings are skipped."""
    node = Element("testsuite", name=name)
    properties = SubElement(node, "properties")
    for key, value in (("norm", result.norm), ("sha256", result.sha256), ("version", result.version)):
        SubElement(properties, "property", name=key, value=value)
    for link in result.links:
        SubElement(properties, "property", name=f"sha256 of {link.name}", value=link.sha256)
    for element, key in zip(result.elements, stable_keys(result.elements), strict=True):
        group = f"{name}: {element.storey}" if element.storey else name
        case = SubElement(node, "testcase", classname=group, name=f"{title(element)} [{key}]")
        if element.status is Status.PASS:
            continue
        tag, message = _TAGS[element.status], headline(element, t)
        if tag != "skipped" and new is not None and element.id not in new:
            tag, message = "skipped", t(msg("Known from the baseline: {finding}", finding=message))
        kind = {} if tag == "skipped" else {"type": element.status.value}
        SubElement(case, tag, kind, message=message).text = "\n".join(details(element, t)) or message
    if nothing_checked(result):
        _model_error(node, name, t(verdict_sentence(result)))
    SubElement(node, "system-out").text = "\n".join(scope(result, t))
    return node


def unreadable_suite(name: str, error: Message, t: Translator) -> Element:
    node = Element("testsuite", name=name)
    _model_error(node, name, t(error))
    return node


def render(suites: Iterable[Element]) -> bytes:
    root = Element("testsuites", name="ifc-masonry")
    root.extend(suites)
    for node in (root, *root):
        for total, path in _TOTALS.items():
            node.set(total, str(len(node.findall(f".//testcase{path}"))))
    return xml_bytes(root)


def _model_error(node: Element, name: str, message: str) -> None:
    SubElement(
        SubElement(node, "testcase", classname=name, name=name), "error", message=message
    ).text = message

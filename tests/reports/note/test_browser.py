"""The sample block's HTML note, as a reader clicks through it."""

import shutil

import pytest

from ifc_masonry.reports.note.content.groups import groups

api = pytest.importorskip("playwright.sync_api")

SPILLS = """() => [...document.querySelectorAll("main td, main th")]
    .filter(cell => cell.scrollWidth > cell.clientWidth + 1).map(cell => cell.textContent)"""
OVERLAPS = """() => [...document.querySelectorAll("svg")].flatMap(picture => {
    const labels = [...picture.querySelectorAll("text")].map(text => [text.textContent, text.getBBox()]);
    const meet = (a, b) =>
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    return labels.flatMap(([name, a], i) => labels.slice(0, i).filter(([, b]) => meet(a, b)).map(() => name));
})"""


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("Chromium is not on PATH")
    with api.sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=program, args=flags)
        yield browser
        browser.close()


@pytest.fixture
def page(browser, block_note):
    address, requests = block_note(".html").as_uri(), []
    page = browser.new_page(offline=True)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert requests == [address]


def test_a_click_on_the_plan_opens_that_member(page, block):
    group = max(groups(block), key=lambda group: len(group.members))
    member = group.members[-1]
    page.get_by_role("link", name="Plans and elevations").click()
    api.expect(page.get_by_role("heading", name="Plans and elevations")).to_be_in_viewport()

    shape = page.locator("svg path").filter(has_text=f"{member.mark}: ").first
    shape.click()
    card = page.locator("aside:visible")
    api.expect(card.locator("h2")).to_contain_text(f" {member.mark}, ")
    api.expect(card).to_contain_text(str(member.checks[-1].title))

    card.get_by_role("link", name="Close").click()
    api.expect(card).to_have_count(0)
    api.expect(shape).to_be_in_viewport()

    page.locator("svg").get_by_text(member.mark, exact=True).first.click()
    card.get_by_role("link", name="See the calculation").click()
    api.expect(card).to_have_count(0)
    api.expect(page.get_by_role("heading", level=3, name=f" {group.members[0].mark}, ")).to_be_in_viewport()


def test_the_worst_member_leads_from_the_first_page_to_its_calculation(page, block):
    mark = groups(block)[0].members[0].mark
    page.get_by_role("link", name=mark, exact=True).first.click()
    api.expect(page.get_by_role("heading", level=3, name=f" {mark}, ")).to_be_in_viewport()


def test_in_print_nothing_spills_or_overlaps_and_no_card_shows(page):
    page.locator("a[href^='#member_']").last.evaluate("link => location.hash = link.getAttribute('href')")
    page.set_viewport_size({"width": round(175 / 25.4 * 96), "height": 1000})
    page.emulate_media(media="print")
    assert page.locator("aside:visible").count() == 0
    assert page.evaluate(SPILLS) == []
    assert page.evaluate(OVERLAPS) == []

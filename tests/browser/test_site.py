"""The static site: self-contained, fully linked, with rendered maths and working steppers."""

import re
import subprocess
import sys
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from driving import Lab
from playwright.sync_api import expect

from tools.browser import serving
from tools.live import USUAL_ADDRESS
from tools.notebooks import ROOT, chapters

pytestmark = pytest.mark.sweep
# A full build runs each chapter that has a stepper, only to put the stepper in a frame. That is
# the same code for all, so this build runs the first and one other, and takes the rest as stored.
BUILD = """
import sys
from pathlib import Path
from tools import site

framed = site.with_live_steppers
site.with_live_steppers = lambda path, pages: (
    framed(path, pages) if path.name.startswith(("00", "08")) else site.read(path)
)
sys.exit(site.build(Path(sys.argv[1])))
"""


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.targets, self.ids = [], set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.targets += [value for name, value in attributes if name in ("href", "src") and value]
        self.ids |= {value for name, value in attributes if name == "id"}


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "course"
    subprocess.run([sys.executable, "-c", BUILD, folder], cwd=ROOT, check=True)
    with serving(folder.parent) as url:
        yield folder, f"{url}course/"


def pages(folder):
    found = sorted(folder.rglob("*.html"))
    return [path for path in found if path.relative_to(folder).parts[0] not in ("_static", "live")]


def test_no_link_is_broken(site):
    parsed = {path.resolve(): Links(path) for path in pages(site[0])}
    assert len(parsed) > 30
    for path, links in parsed.items():
        for link in map(urlsplit, links.targets):
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not link.scheme:
                assert target.exists(), (path.name, link.path)
                assert not link.fragment or unquote(link.fragment) in parsed[target].ids, (
                    path.name,
                    link,
                )


def test_every_page_renders_its_maths_with_no_outside_request(site, page):
    folder, url = site
    page.on("response", lambda reply: reply.status < 400 or page.errors.append(reply.url))
    prose = """() => {
      const copy = document.querySelector("article").cloneNode(true);
      copy.querySelectorAll("pre, code, mjx-container").forEach((part) => part.remove());
      return copy.textContent;
    }"""
    for path in pages(folder):
        if path.parent.name in ("notebooks", "docs") or path.stem in ("index", "api"):
            page.goto(url + path.relative_to(folder).as_posix())
            page.evaluate("window.MathJax?.startup?.promise")
            assert not re.findall(r".{0,30}(?:\\[a-z(\[]|\$).{0,30}", page.evaluate(prose)), (
                path.name
            )
            assert page.locator("mjx-merror").count() == 0
            assert path.parent.name != "notebooks" or page.locator("mjx-container").count()
            for picture in page.locator("article img").all():
                assert " " in picture.get_attribute("alt"), path.name  # words, not a file's name
    assert (page.outside, page.errors) == ([], [])


def test_each_chapter_can_be_downloaded_and_run_on_pyodide_from_its_usual_address(
    site, page, pyodide
):
    for path in chapters():
        targets = Links(site[0] / "notebooks" / f"{path.stem}.html").targets
        assert f"../live/lab/index.html?path=notebooks/{path.name}" in targets
        assert f"../live/files/notebooks/{path.name}" in targets
    page.goto(site[1] + "notebooks/00_tour.html")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the notebook").click()
    assert download.value.path().read_bytes() == chapters()[0].read_bytes()

    def stand_in(route):
        file = pyodide / route.request.url.rpartition("/")[2]
        route.fulfill(path=file, headers={"Access-Control-Allow-Origin": "*"})

    page.context.route(USUAL_ADDRESS.replace("pyodide.mjs", "*"), stand_in)
    page.get_by_role("link", name="Run this chapter").click()
    expect(page.locator(".frmst-live [role=status]")).to_be_empty(timeout=300_000)
    lab = Lab(page, None)
    lab.run_all()
    expect(lab.cell("fr.Stepper").locator(".frmst-stepper")).to_be_visible()
    assert page.outside == []


def test_navigation_steppers_solutions_and_search(site, page):
    page.goto(site[1])
    assert page.locator(".bd-docs-nav a[href^=notebooks]").count() == len(chapters())
    page.locator(".bd-docs-nav").get_by_text("8. Tabu list").click()
    stepper = page.frame_locator("iframe.stepper").first
    stepper.get_by_role("button", name="Next ›").click()
    expect(stepper.locator(".position")).to_contain_text("move 6 of")

    solution = page.get_by_text("first_free_move = 15")
    expect(solution).to_be_hidden()
    page.locator("details", has=solution).locator("summary").click()
    expect(solution).to_be_visible()

    page.goto(site[1] + "notebooks/14_your_derivation.html")
    expect(page.locator(".frmst-report").first.locator("mjx-container")).to_have_count(4)
    reply = page.get_by_text("squaring forgets a sign")
    expect(reply).to_be_hidden()
    page.locator("summary", has_text="squared alike").click()
    expect(reply).to_be_visible()

    page.goto(site[1] + "search.html?q=aspiration")
    expect(page.locator("ul.search").first).to_contain_text("Tabu list and aspiration")
    page.goto(site[1] + "api.html")
    expect(page.locator("[id='frmst_lib.tabu_search']")).to_be_visible()

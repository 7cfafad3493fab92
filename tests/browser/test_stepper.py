"""Every control of the stepper, with what is drawn held against the trace."""

import json
import re
import shutil
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect

import frmst_lib as fr
from frmst_lib import views
from frmst_lib.views.story import number
from tools.notebooks import ROOT

RUN = "fr.tabu_search(fr.examples.rugged(536), parameters=fr.Parameters(max_iter=0, tenure=4))"
RESULT = eval(RUN)
TRACE, PROBLEM = RESULT.trace, RESULT.problem
DRAWN = """(root) => {
  const all = (selector, read) => [...root.querySelectorAll(selector)].map(read);
  const edges = (kind) => all(`[data-edge].${kind}`, (path) => +path.dataset.edge);
  return {
    step: +root.dataset.step,
    chosen: edges("chosen"), entering: edges("entering"), leaving: edges("leaving"),
    cycle: all("[data-cycle]", (path) => +path.dataset.cycle),
    badges: all("[data-badge]", (mark) => [+mark.dataset.badge, mark.lastChild.textContent]),
    heat: all("[data-heat]", (band) => [+band.dataset.heat, +band.dataset.times]),
    values: Object.fromEntries(all("[data-value]", (b) => [b.dataset.value, b.textContent])),
    rows: all(".row", (row) =>
      [+row.dataset.add, +row.dataset.drop, row.children[1].textContent, row.classList[1]]),
    paper: all(".steps .now", (chip) => +chip.textContent),
    controls: all(".controls > *, input", (control) => {
      const [box, frame] = [control, root].map((element) => element.getBoundingClientRect());
      return [box.x - frame.x, box.y - frame.y, box.width].map(Math.round);
    }),
  };
}"""


def press(stepper, name):
    stepper.locator(f"[data-control={name}]").click()


def shows(stepper, step):
    """Check one frame against the trace, and return what is drawn."""
    expect(stepper).to_have_attribute("data-step", str(step))
    drawn, moment, move = stepper.evaluate(DRAWN), TRACE.moment(step), TRACE.moves[step - 1]
    assert drawn["chosen"] == moment.edges
    assert {edge: int(left) for edge, left in drawn["badges"]} == moment.tabu
    assert (drawn["entering"], drawn["leaving"]) == (list(move.added), list(move.removed))
    assert drawn["values"].get("best z") == (number(moment.best.score.z) if moment.best else None)
    if (extra := len(moment.edges) - 7) < 0:
        assert drawn["values"]["edges"] == f"{len(moment.edges)} of 7"
    else:
        name = f"z with {extra} extra edge{'s' * (extra > 1)}" if extra else "z"
        assert drawn["values"][name] == number(moment.z)
    assert [drawn["values"][k] for k in ("NISmall", "NILarge", "k", "UNRIter")] == [
        *map(str, move.counters)
    ]
    assert drawn["paper"] == [[s for m in TRACE.moves[:step] for s in m.steps][-1]]
    if "oscillation" in move.phase:
        fullest = fr.Subgraph(PROBLEM, [*moment.edges, *move.removed])
        assert sorted(drawn["cycle"]) == fullest.cycle_edges().tolist()
    if len(move.added) == len(move.removed) == 1:
        graph = PROBLEM.network.to_networkx([*moment.edges, *move.removed])
        assert sorted(drawn["cycle"]) == sorted(key for *_, key in nx.find_cycle(graph))
        before = TRACE.moment(step - 1)
        for add, drop, z, mark in drawn["rows"]:
            assert z == number(PROBLEM.z({*before.edges, add} - {drop}))
            made, banned = (
                (add,) == move.added and (drop,) == move.removed,
                {add, drop} & {*before.tabu},
            )
            assert mark in (
                [("aspirated", "forced"), ("chosen",)][not banned]
                if made
                else ["tabu" if banned else None]
            )
    return drawn


def after(step, test):
    return next(i for i, move in enumerate(TRACE.moves, 1) if i > step and test(move))


@pytest.fixture
def pair(lab):
    """Two steppers of the same run, in one notebook."""
    first = f"import frmst_lib as fr\nresult = {RUN}\none = fr.Stepper(result)\none"
    lab.write("pair.ipynb", first, "two = fr.Stepper(result, step=3)\ntwo")
    lab.open("pair.ipynb")
    lab.run_all()
    two = lab.cell("two =").locator(".frmst-stepper")
    expect(two).to_be_visible()
    return lab.cell("one =").locator(".frmst-stepper"), two


def test_every_control_in_jupyterlab(lab, pair):
    one, two = pair
    places = one.evaluate(DRAWN)["controls"]
    for step in range(1, 21):
        press(one, "next")
        assert shows(one, step)["controls"] == places
    press(one, "back")
    shows(one, 19)
    lab.until("one.step", 19)

    lab.python("setattr(one, 'step', 5)")
    shows(one, 5)
    press(one, "improvement")
    shows(one, step := after(5, lambda move: move.new_best))
    for _ in range(12):
        press(one, "phase")
        phase = TRACE.moves[step - 1].phase
        shows(one, step := after(step, lambda move, phase=phase: move.phase != phase))

    one.locator("input").fill("200")
    shows(one, 200)
    for key, step in ("ArrowRight", 201), ("ArrowLeft", 200), ("End", len(TRACE)):
        lab.page.keyboard.press(key)
        shows(one, step)
    one.locator(".says").click()
    lab.page.keyboard.press("Home")
    lab.page.keyboard.press("ArrowUp")
    shows(one, 7)
    lab.page.keyboard.press("ArrowDown")
    shows(one, 8)

    for name, middle in ("detail", 30), ("whole", len(TRACE) / 2):
        one.locator(f"[data-chart={name}]").click()
        step = one.evaluate(DRAWN)["step"]
        assert step == pytest.approx(middle, rel=0.02)
        shows(one, step)
    bands = {band.get_attribute("data-phase") for band in one.locator("[data-phase]").all()}
    assert bands == {move.phase for move in TRACE.moves}

    press(one, "residence")
    residence = TRACE.moment(step).residence.tolist()
    assert dict(one.evaluate(DRAWN)["heat"]) == {j: n for j, n in enumerate(residence) if n}
    press(one, "residence")

    one.locator("select").select_option("60")
    press(one, "play")
    lab.page.wait_for_function(
        f"+document.querySelector('.frmst-stepper').dataset.step > {step + 20}"
    )
    expect(one.locator("[data-control=play]")).to_have_text("Pause")
    assert one.evaluate(DRAWN)["controls"] == places
    press(one, "play")
    lab.until("one.step", step := one.evaluate(DRAWN)["step"])
    shows(one, step)

    press(one, "full")
    lab.page.wait_for_function("document.fullscreenElement?.matches('.frmst-frame')")
    press(one, "full")
    assert two.get_attribute("data-step") == "3"


def test_your_move(lab, pair):
    one, _ = pair
    press(one, "game")
    tree = TRACE.moment(7).edges
    assert one.evaluate(DRAWN)["chosen"] == tree != RESULT.tree
    history = [tree]
    while missing := sorted({*RESULT.tree} - {*tree}):
        one.locator(f"[data-target='{missing[0]}']").dispatch_event("click")
        offers = {m.remove: m.z for m in fr.Subgraph(PROBLEM, tree).exchanges(missing[:1])}
        assert dict(one.evaluate(DRAWN)["badges"]) == {e: f"{z:.2f}" for e, z in offers.items()}
        drop = min(set(offers) - {*RESULT.tree})
        one.locator(
            f"[data-badge='{drop}']" if len(history) % 2 else f"button[data-drop='{drop}']"
        ).click()
        history.append(tree := sorted({*tree, missing[0]} - {drop}))
        assert one.evaluate(DRAWN)["values"]["your z"] == number(PROBLEM.z(tree))
    expect(one.locator(".says")).to_contain_text("You have matched the search's best")
    lab.until("one.your_tree", RESULT.tree)
    expect(one.locator(".says")).to_contain_text("To return to the search, press Your move again")
    press(one, "undo")
    assert one.evaluate(DRAWN)["chosen"] == history[-2]
    press(one, "game")
    shows(one, 7)


def test_it_fits_the_screen_in_both_themes(lab, pair):
    one, _ = pair
    room = lab.page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()
    box = one.bounding_box()
    assert box["height"] <= room["height"]
    assert box["x"] + box["width"] <= 1366
    assert one.locator(".says").evaluate("(e) => parseFloat(getComputedStyle(e).fontSize)") >= 16
    expect(one).to_have_css("background-color", "rgb(255, 255, 255)")
    lab.command("apputils:change-theme", theme="JupyterLab Dark")
    try:
        expect(one).to_have_css("background-color", "rgb(21, 21, 21)")
        expect(one).to_have_css("color", "rgb(240, 240, 240)")
    finally:
        lab.command("apputils:change-theme", theme="JupyterLab Light")


def exported(page, tmp_path, run, **options):
    fr.Stepper(run, **options).to_html(tmp_path / "run.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "run.html").as_uri())
    return page.locator(".frmst-stepper")


def test_the_exported_file_steps_offline(page, tmp_path):
    stepper = exported(page, tmp_path, RESULT, step=40)
    for step in range(41, 70):
        press(stepper, "next")
        shows(stepper, step)
    assert page.evaluate("document.documentElement.scrollHeight") <= 768
    assert (page.outside, page.errors) == ([], [])


def test_on_a_large_map_a_badge_shows_only_when_its_edge_is_pointed_at(page, tmp_path):
    run = fr.tabu_search(fr.examples.germany50(), max_evaluations=20_000)
    stepper, tabu = exported(page, tmp_path, run, step=75), run.trace.moment(75).tabu
    shown, squares = stepper.locator("[data-badge]:visible"), stepper.locator(".map .square")
    assert (shown.count(), squares.count()) == (0, len(tabu))
    box = squares.last.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(shown.locator("text")).to_have_text(str(tabu[int(shown.get_attribute("data-badge"))]))
    press(stepper, "game")
    stepper.locator("button.row").first.click()
    (row := stepper.locator("button.row").last).hover()
    expect(shown).to_have_attribute("data-badge", row.get_attribute("data-drop"))
    assert page.errors == []


def test_a_later_part_of_a_long_trace_says_so(page, tmp_path):
    stepper = exported(page, tmp_path, RESULT, first=100, step=103)
    shows(stepper, 103)
    expect(stepper).to_contain_text(f"Showing moves 100 to {len(TRACE)} of {len(TRACE)}")


def test_names_stay_text_and_a_reader_can_beat_a_poor_search(page, tmp_path):
    a, b, c = "</script><b>x", "<img src=x>", "$&amp;$"
    net = fr.Network([(a, b), (b, c), (a, c), (a, c), (c, c)], [1, 9, 9, 1, 1], name="</title><i>")
    net = fr.add_uncertainty(net, sd=0.2, correlation=0.3)
    trace = fr.Trace(fr.Problem(net, fr.Goal(5, 9)), [0, 1])
    trace.record(2, 1, why="<u>mine</u>", phase="<s>")
    stepper = exported(page, tmp_path, trace, step=1)
    assert stepper.locator(".name").all_text_contents() == [a, b, c]
    expect(stepper.locator(".says")).to_contain_text("<u>mine</u>")
    assert page.locator("img, u, s, i").count() == 0

    press(stepper, "game")
    middle = """(path) => {
      const half = path.getPointAtLength(path.getTotalLength() / 2);
      const {x, y} = half.matrixTransform(path.getScreenCTM());
      return [x, y];
    }"""
    for edge in 3, 2:
        page.mouse.click(*stepper.locator(f"[data-target='{edge}']").evaluate(middle))
    expect(stepper.locator(".says")).to_contain_text("a better tree than the search in 1 move")
    assert stepper.evaluate(DRAWN)["values"]["your z"] == number(trace.problem.z([0, 3]))
    assert page.errors == []


def test_the_chart_shows_z_beyond_the_boundary(page, tmp_path):
    search = fr.Search(PROBLEM)
    fr.search.greedy_start(search)
    fr.search.oscillate(search, 2)
    z = [PROBLEM.z(search.trace.moment(7).edges), *(move.z for move in search.trace.moves[7:])]
    chart = exported(page, tmp_path, search).locator(".chart")
    boxes = {
        int(mark.get_attribute("data-extra")): mark.evaluate("(path) => path.getBBox().y")
        for mark in chart.locator("[data-extra]").all()
    }
    assert list(boxes) == [8, 9, 10]
    heights = (boxes[8] - boxes[9]) / (boxes[10] - boxes[9])
    assert heights == pytest.approx((z[1] - z[2]) / (z[3] - z[2]), rel=1e-3)
    labels = chart.locator("text").all_text_contents()
    expect(chart.locator(".legend")).to_contain_text("extra edges")
    assert {f"{max(z):.2f}", f"−{-min(z):.2f}"} <= set(labels)

    chart = exported(page, tmp_path / "long", RESULT, step=40).locator(".chart")
    assert chart.locator("[data-extra]").count() > 0
    assert not any(label.startswith("−") for label in chart.locator("text").all_text_contents())
    assert page.errors == []


def test_jupyters_keys_work_from_the_stepper_and_letters_do_no_harm(lab, pair):
    one, _ = pair
    page, keys, book = lab.page, lab.page.keyboard, "jupyterapp.shell.currentWidget"

    def cells():
        found = page.evaluate(f"{book}.model.toJSON().cells")
        return [(cell["cell_type"], cell["source"], cell.get("execution_count")) for cell in found]

    before, active = cells(), f"{book}.content.activeCellIndex"
    for place in ".says", "[data-control=next]", "input":
        one.locator(place).click()
        for key in "Home ArrowRight ArrowUp ArrowDown d d x m a b j Shift+M 0 0 Delete".split():
            keys.press(key)
        shows(one, 8)
        assert (cells(), page.evaluate(active)) == (before, 0)
    one.locator("[data-control=next]").focus()
    keys.press("Enter")
    keys.press("Space")
    shows(one, 10)

    page.evaluate(f"{book}.model.cells.get(0).sharedModel.source += ' # kept'")
    keys.press("Control+s")
    page.wait_for_function(f"!{book}.model.dirty")
    assert "# kept" in Path(lab.server["root_dir"], "pair.ipynb").read_text(encoding="utf-8")

    keys.press("Escape")
    keys.press("ArrowDown")
    page.wait_for_function(f"{active} === 1")
    shows(one, 10)

    for key, place, then in (
        ("Control+Enter", ".says", 0),
        ("Shift+Enter", "[data-control=next]", 1),
    ):
        count = cells()[0][2]
        one.locator(place).click()
        keys.press(key)
        page.wait_for_function(f"{book}.model.cells.get(0).executionCount > {count}")
        expect(one).to_have_attribute("data-step", "0")  # a new stepper
        assert page.evaluate(active) == then


def test_the_keys_of_a_deck_pass_through(page, tmp_path):
    exported(page, tmp_path, RESULT).locator(".says").click()
    page.evaluate("onkeydown = (e) => { e.defaultPrevented || heard.push(e.key) }; heard = []")
    for key in "ArrowRight", "Space", "ArrowLeft", "PageDown", "PageUp", "Escape":
        page.keyboard.press(key)
    assert page.evaluate("heard") == ["PageDown", "PageUp", "Escape"]


POLAND = fr.examples.polska()


def cost_and_chance(trees):
    return POLAND.c[trees].sum(axis=1), [POLAND.probability(tree) for tree in trees]


@pytest.fixture(scope="module")
def walk():
    """A walk with phases and bans, and no Steps."""
    search = fr.Search(POLAND, POLAND.network.mean_cost_tree())
    fr.search.improve(search)
    return search.trace


def floored(trace):
    weights = [100 * 2 ** (i % 4) for i in range(len(trace))]
    return views.Objective(cost_and_chance, 0.85, weights, names=("cost", "chance"))


def test_another_objective_takes_the_place_of_z(page, tmp_path, walk):
    stepper = exported(page, tmp_path, walk, objective=floored(walk))
    costs, chances = cost_and_chance([walk.moment(i).edges for i in range(len(walk) + 1)])
    below = [i for i, chance in enumerate(chances) if chance < 0.85]
    marked = stepper.locator("[data-below]").evaluate_all(
        "(all) => all.map((m) => +m.dataset.below)"
    )
    assert marked == below * 2 and 0 in below and 2 not in below
    for i in range(1, len(walk) + 1):
        press(stepper, "next")
        best = min(costs[j] for j in range(i + 1) if j not in below) if i > 1 else None
        values = stepper.evaluate(DRAWN)["values"]
        assert values["cost"] == f"{costs[i]:.0f}"
        assert values["chance"] == f"{chances[i]:.4f}" + "\xa0▽" * (i in below)
        assert i == 1 or values["best feasible"] == f"{best:.0f}"
        weight = floored(walk).weights[i - 1]
        expect(stepper.locator(".title")).to_have_text(f"Minimise cost + {weight} × shortfall")
        assert not re.search(r"\bz\b", stepper.evaluate(WORDS))
    assert page.errors == []


WORDS = """(root) => [root.innerText, ...[...root.querySelectorAll("*")].flatMap((part) =>
  [part.title, part.ariaLabel, part.matches("title") ? part.textContent : ""])].join(" ")"""


def controls(stepper):
    return stepper.locator("[data-control]").evaluate_all("(all) => all.map((b) => b.textContent)")


def test_a_newcomer_sees_only_what_the_trace_has_a_use_for(page, tmp_path, walk):
    climb = fr.Trace(POLAND, walk.start)
    climb.record(walk.moves[0].added, walk.moves[0].removed)
    stepper = exported(page, tmp_path / "climb", climb, step=1)
    assert not re.search("tabu|Step |NISmall|phase|[rR]esidence", stepper.evaluate(WORDS))
    assert "Your move" in controls(stepper)

    stepper = exported(page, tmp_path / "tour", walk, step=2, extras=[])
    assert controls(stepper) == ["‹ Back", "Next ›", "Play", "Next improvement", "Enlarge"]
    assert stepper.locator("[data-phase]").count() == 0
    expect(stepper.get_by_text("tabu: moves left")).to_be_hidden()
    press(stepper, "next")
    expect(stepper.get_by_text("tabu: moves left")).to_be_visible()
    expect(stepper.locator(".title")).to_have_text("Worsening move")

    stepper = exported(page, tmp_path / "walk", walk, step=3)
    expect(stepper.locator(".title")).to_have_text("Tabu search, worsening move")
    assert "Next phase" in controls(stepper) and "Residence" not in controls(stepper)


UNEXPLAINED = """(root) => [...root.querySelectorAll(":not(svg, svg *, option, .says)")]
  .filter((part) => part.matches("input") || [...part.childNodes].some((n) => n.data?.trim()))
  .filter((part) => !part.closest("[title][aria-description]")?.title.includes(" "))
  .map((part) => part.outerHTML)"""


def test_every_label_explains_itself_and_every_control_has_a_name(page, tmp_path, walk):
    stepper = exported(page, tmp_path / "floor", walk, step=4, objective=floored(walk))
    assert stepper.evaluate(UNEXPLAINED) == []
    expect(stepper.get_by_role("img").last).to_have_accessible_name(re.compile("below its floor"))
    stepper = exported(page, tmp_path, RESULT, step=12)
    assert stepper.evaluate(UNEXPLAINED) == []
    for control in stepper.locator("button, select, input").all():
        expect(control).to_have_accessible_name(re.compile(r"\w{3}"))
        expect(control).to_have_accessible_description(re.compile(r"\w+ \w+"))
    drawing, chart = (i.get_attribute("aria-label") for i in stepper.get_by_role("img").all())
    label = PROBLEM.network.label
    assert f"Entering: {label(TRACE.moves[11].added[0])}." in drawing
    assert {*drawing.split("Chosen: ")[1][:-1].split(", ")} == {*map(label, TRACE.moment(12).edges)}
    assert f"best z at the end is {number(TRACE.moment(60).best.score.z)}" in chart
    press(stepper, "game")
    stepper.locator("button.row").first.click()
    assert stepper.evaluate(UNEXPLAINED) == []


LAYOUT = """(root) => {
  const all = (selector) => [...root.querySelectorAll(selector)];
  const frame = root.getBoundingClientRect();
  const texts = all(":not(option, title, .legend svg *)").filter((part) =>
    part.checkVisibility() && [...part.childNodes].some((node) => node.data?.trim()));
  const size = (part) =>
    parseFloat(getComputedStyle(part).fontSize) * (part.getScreenCTM?.().a ?? 1);
  const sticksOut = ({ left, right }) => left < frame.left || right > frame.right;
  const isCut = (part) => part.scrollWidth > part.clientWidth + 1
    || (part.matches(".rows, .caption, .panel") && part.scrollHeight > part.clientHeight + 1);
  const controls = all("button, select, input");
  const next = root.querySelector("[data-control=next]").getBoundingClientRect();
  return {
    text: Math.min(...texts.map(size)),
    touch: Math.min(...controls.flatMap((part) => [part.offsetWidth, part.offsetHeight])),
    cut: [
      ...texts.filter((part) => sticksOut(part.getBoundingClientRect())),
      ...all(".move, .z, .held, .mark, .rows, .caption, .panel, button").filter(isCut),
    ].map((part) => part.textContent),
    sideways: document.documentElement.scrollWidth > innerWidth,
    next: [next.x - frame.x, next.y - frame.y],
    shape: frame.width / frame.height,
  };
}"""


@pytest.mark.parametrize("kind", ["whole", "floor"])
def test_it_is_readable_from_a_phone_to_a_slide(page, tmp_path, walk, kind):
    if kind == "floor":
        stepper = exported(page, tmp_path, walk, objective=floored(walk))
    else:
        stepper = exported(page, tmp_path, fr.tabu_search(POLAND, max_evaluations=2000))
    for width in 340, 390, 739, 740, 880:
        page.set_viewport_size({"width": width, "height": 844})
        stepper.evaluate(PAINTED)
        places = []
        for step in 0, 3, 14, 17, 20:
            stepper.locator("input").fill(str(step))
            found = stepper.evaluate(LAYOUT)
            places.append(found["next"])
            assert (found["cut"], found["sideways"]) == ([], False), (width, step)
            assert found["text"] >= 12, width
            assert found["touch"] >= 44 if width < 740 else 1.78 < found["shape"] < 1.82
        assert places == places[:1] * 5
    assert page.errors == []


PAINTED = """async () => {
  for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame);
}"""


def test_a_tap_on_a_label_shows_its_hint(browser):
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True) as phone:
        page = phone.new_page()
        page.set_content(fr.Stepper(RESULT).to_html())
        page.get_by_text("NISmall").tap()
        expect(page.get_by_role("tooltip")).to_contain_text("Small oscillations in a row")
        page.get_by_role("button", name="Next ›").tap()
        expect(page.get_by_role("tooltip")).to_have_count(0)
        expect(page.locator(".position")).to_contain_text("move 1 of")


@pytest.mark.parametrize("script", ["before the frames", "after they have loaded"])
def test_in_a_frame_it_follows_the_sites_theme_and_sets_its_height(page, tmp_path, walk, script):
    for name in "steppers.js", "steppers.css":
        shutil.copy(ROOT / "tools/site_settings/static" / name, tmp_path)
    fr.Stepper(walk, extras=[]).to_html(tmp_path / "0.html")
    fr.Stepper(RESULT).to_html(tmp_path / "1.html")
    early = script.startswith("before")
    # Some browsers do not hand a frame's color-scheme on, so it is pinned: messages must do it.
    (tmp_path / "site.html").write_text(
        '<!doctype html><html data-theme="dark"><link rel="stylesheet" href="steppers.css">'
        + '<script src="steppers.js"></script>' * early
        + '<iframe class="stepper" src="0.html" style="color-scheme: light"></iframe>'
        + '<iframe class="stepper" src="1.html" style="color-scheme: dark"></iframe>'
    )
    page.goto((tmp_path / "site.html").as_uri())
    if not early:
        page.add_script_tag(url="steppers.js")
    for width, theme, paper in (1200, None, 21), (390, "light", 255), (800, "dark", 21):
        page.set_viewport_size({"width": width, "height": 2400})
        if theme:
            page.evaluate(f"document.documentElement.dataset.theme = {json.dumps(theme)}")
        for frame in page.frames[1:]:
            stepper = frame.locator(".frmst-stepper")
            expect(stepper).to_have_css("background-color", f"rgb({paper}, {paper}, {paper})")
            frame.wait_for_function(
                f"""innerWidth === {min(width - 16, 1040)}
                && Math.abs(innerHeight - document.body.offsetHeight) <= 1
                && document.documentElement.scrollHeight <= innerHeight"""
            )
            assert stepper.evaluate("(root) => root.offsetWidth === innerWidth")
    assert page.errors == []


# What Pyodide does to Python's None.
UNDEFINED = """
  const parse = JSON.parse;
  JSON.parse = (text) => parse(text, (_, value) => (value === null ? undefined : value));
"""


def test_it_draws_the_same_when_none_arrives_as_undefined(page, tmp_path, walk):
    grown = fr.Trace(POLAND)  # no Step, and at first no tree, no value and no best
    grown.record(walk.start[:4])
    bare = fr.Stepper(grown)
    grown.jump(walk.start)
    grown.repeat(walk.moves[0])
    steppers = [
        bare,
        fr.Stepper(grown),
        fr.Stepper(grown, objective=floored(grown)),
        fr.Stepper(RESULT),
    ]
    for i, stepper in enumerate(steppers):
        assert "null" in json.dumps(stepper.data)
        stepper.to_html(tmp_path / f"{i}.html")

    def drawn():
        for i in range(len(steppers)):
            page.goto((tmp_path / f"{i}.html").as_uri())
            stepper = page.locator(".frmst-stepper")
            stepper.evaluate(PAINTED)
            for _ in range(4):
                yield stepper.inner_html()
                stepper.press("ArrowRight")

    with_null = list(drawn())
    page.add_init_script(UNDEFINED)
    assert list(drawn()) == with_null
    assert page.evaluate("JSON.parse('[null]')[0] === undefined")
    assert not re.search("undefined|null|NaN", "".join(with_null))
    assert page.errors == []

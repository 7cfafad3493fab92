"""A step of the stepper, against a matplotlib redraw of the same frame."""

from collections.abc import Iterator
from statistics import median

import numpy as np
from playwright.sync_api import sync_playwright

import frmst_lib as fr
from frmst_lib.views.still import still
from frmst_lib.views.style import png
from tools.browser import find_chromium, launch

from .measure import Figure, seconds

# `delay` spreads the clicks over the screen's refresh cycle, as a person's are.
# From the click until the browser has painted: a task queued in an animation frame runs after it.
CLICK = """async ([control, step, delay]) => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const slider = document.querySelector("input");
  slider.value = step;
  slider.dispatchEvent(new Event("input"));
  await painted();
  await new Promise((done) => setTimeout(done, delay));
  const started = performance.now();
  document.querySelector(`[data-control=${control}]`).click();
  await painted();
  return (performance.now() - started) / 1000;
}"""


def step_against_redraw() -> Iterator[Figure]:
    """germany50 with 10,000 recorded moves, at twenty places in the run."""
    if not find_chromium():
        yield Figure("germany50", "skipped: there is no Chromium")
        return
    run = fr.tabu_search(fr.examples.germany50(), parameters=fr.Parameters(max_iter=12)).trace
    assert run is not None
    trace = next(state for state in run.replay() if len(state) == 10_000)
    stepper, places = fr.Stepper(trace), np.linspace(100, 9_900, 20, dtype=int).tolist()
    moment, frame = trace.moment(5_000), stepper.data["frames"][5_000]
    figure = still(trace, moment, frame)
    redraw = seconds(lambda: png(figure))  # of a figure that is built already, which favours it
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.set_content(stepper.to_html())
        page.wait_for_selector("input")
        for control in "next", "back":
            step = median(
                page.evaluate(CLICK, [control, at, 20 + i]) for i, at in enumerate(places)
            )
            text = (
                f"{step / redraw:.2f} of a redraw ({step * 1e3:.0f} against {redraw * 1e3:.0f} ms)"
            )
            yield Figure(control.capitalize(), text, step <= redraw / 4)

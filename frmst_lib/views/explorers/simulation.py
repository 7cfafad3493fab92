"""Chapter 6: the formula against simulation, and two reasons why they may differ."""

from collections.abc import Sequence

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure

from ...data.modelling import group_covariance
from ...model.problem import MEASURES, Problem
from ...model.summary import percent
from ...verify.simulation import simulate
from ..style import BLUE, GREEN, INK, RED
from .base import Explorer, choice, slider


def simulation_explorer(problem: Problem, tree: Sequence[int]) -> Explorer:
    """Sample size, correlation between the centres, noise in the spreads, and fresh draws."""
    network = problem.network

    def draw(
        figure: Figure, measure: str, samples: int, correlation: float, noise: float, again: int
    ) -> None:
        sd = np.vstack([network.cov.deviations()[0], np.full((2, network.m), noise)])

        def model(rho: float) -> Problem:
            cov = group_covariance(sd, ["all"] * network.m, rho)
            return problem.replace(network=network.replace(cov=cov), measure=measure)

        truth, naive = model(correlation), model(0)
        run = simulate(truth, tree, samples, seed=again)
        spread, close = figure.subplots(1, 2, width_ratios=(5, 4))
        levels = np.linspace(0.02, 1, 25)
        spread.step(run.levels, run.at_least, where="mid", color=BLUE, lw=3, label="simulation")
        for name, version, colour, style in [
            ("formula", truth, RED, "--"),
            ("formula, correlation ignored", naive, GREEN, ":"),
        ]:
            chances = [version.replace(level=h).probability(tree) for h in levels]
            spread.plot(levels, chances, color=colour, linestyle=style, label=name)
        spread.axvline(problem.level, ymax=0.78, color=INK, linewidth=0.8)
        spread.set(xlabel="level h", ylabel="Pr(degree ≥ h)", ylim=(0, 1.3), yticks=[0, 0.5, 1])
        spread.set_title(f"negative spreads: {percent(run.negative_share)} of scenarios")
        spread.legend(fontsize=9, loc="upper right", ncols=2, borderaxespad=0)

        close.plot(run.interval, [2, 2], "|-", color=BLUE, markersize=14)
        close.plot(run.probability, 2, "o", color=BLUE)
        close.plot(truth.probability(tree), 1, "D", color=RED)
        close.plot(naive.probability(tree), 0, "s", color=GREEN)
        close.axvspan(*run.interval, color=BLUE, alpha=0.12)
        close.set_yticks(
            [2, 1, 0], ["simulation,\n95% interval", "formula", "correlation\nignored"]
        )
        close.set(xlabel="probability", ylim=(-0.5, 2.5), title=f"at h = {problem.level:g}")
        close.locator_params(axis="x", nbins=4)

    sizes = {f"{10**k:,}": 10**k for k in range(2, 6)}
    return Explorer(
        draw,
        correlation=slider("correlation", 0.6, 0, 1, 0.1),
        noise=slider("spread noise", 0, 0, 10, 1),
        measure=choice("measure", MEASURES, problem.measure),
        samples=choice("samples", sizes, 10_000),
        again=widgets.Button(description="Draw again", layout=widgets.Layout(width="auto")),
    )

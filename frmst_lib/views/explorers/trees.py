"""Chapter 1: pick edges, and see cycles and cost."""

import ipywidgets as widgets
from matplotlib.figure import Figure

from ...model.network import Network
from ..plots import CYCLE, TREE, draw_network, legend_for
from .base import Explorer


def edge_picker(network: Network, start: tuple[int, ...] = ()) -> Explorer:
    """One button for each edge. The picture marks cycles, and says what is still wrong."""

    def draw(figure: Figure, **pressed: bool) -> None:
        chosen = network.edge_set(j for j, on in enumerate(pressed.values()) if on)
        parts = len(network.parts(chosen))
        cycle = [j for j in chosen if len(network.parts(chosen[chosen != j])) == parts]
        graph, words = figure.subplots(1, 2, width_ratios=(5, 4))
        costs = [f"{cost:g}" for cost in network.center]
        draw_network(network, chosen, graph, labels=costs, cycle=cycle, size=12)
        faults = ["It has a cycle."] * bool(cycle)
        faults += [f"It has {parts} components."] * (parts > 1)
        noun = "edge" if len(chosen) == 1 else "edges"
        lines = [
            f"x = {[int(on) for on in pressed.values()]}",
            f"{len(chosen)} {noun}, total cost {network.center[chosen].sum():g}",
            "\n".join(faults) or "It is a spanning tree!",
        ]
        words.text(0, 0.9, "\n\n".join(lines), size=14, va="top")
        words.legend(handles=legend_for({"chosen": TREE, "on a cycle": CYCLE}), loc="lower left")
        words.set_axis_off()

    buttons = {
        f"edge{j}": widgets.ToggleButton(
            value=j in start, description=network.label(j), layout=widgets.Layout(width="auto")
        )
        for j in range(network.m)
    }
    return Explorer(draw, **buttons)

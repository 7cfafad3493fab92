"""The paper's Steps 0 to 9 as a flow chart."""

from collections import Counter
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from ..search.trace import Trace
from .style import INK, PHASES

STOP = 10  # the last box, which is not one of the paper's Steps
BOXES = {  # step: x, y, words, the phase whose colour it takes
    0: (0, 2, "Initial\nsolution", "start"),
    1: (0, 1, "Improvement", "best improvement"),
    2: (1, 1, "Small\noscillation", "small oscillation"),
    3: (1, 2, "Update\nNISmall", ""),
    4: (2, 1, "Large oscillation,\nthen improvement", "large oscillation"),
    5: (2, 2, "Update\nNILarge", ""),
    6: (3, 1, "Add 1 to k", ""),
    7: (3, 0, "Diversification", "diversification"),
    8: (3, -1, "Intensification,\nthen improvement", "intensification"),
    9: (0, -1, "Stopping test,\nthen path relinking", "path relinking"),
    STOP: (0, -2, "Stop, and return\nthe best tree", "start"),
}
ARROWS = [  # from, to, bend, and a label with its place
    (0, 1, 0, None),
    (1, 2, 0, None),
    (2, 3, -0.3, None),
    (3, 2, -0.3, None),
    (2, 4, 0, ("NISmall >\nMAX_Small", 1.43, 0.76)),
    (4, 5, -0.3, None),
    (5, 4, -0.3, ("no new best tree", 2.38, 1.5)),
    (5, 2, 0, ("new best tree", 1.48, 1.8)),
    (4, 6, 0, ("NILarge >\nMAX_Large", 2.56, 0.76)),
    (6, 7, 0, ("k ≤ Max_k", 2.8, 0.42)),
    (6, 8, -0.85, ("k > Max_k", 3.55, 0.65)),
    (7, 1, -0.2, None),
    (8, 2, -0.25, ("new best tree", 1.66, -0.68)),
    (8, 9, 0, ("no new best tree: add 1 to UNRIter", 1.5, -1.15)),
    (9, 1, 0, ("UNRIter ≤\nMax_Iter", 0.2, -0.1)),
    (9, STOP, 0, ("UNRIter > Max_Iter", 0.36, -1.55)),
]


def draw_flow_chart(trace: Trace | None = None, ax: Axes | None = None) -> Axes:
    """Draw the Steps and their arrows. With a trace, each box says how often it was entered."""
    ax = ax or plt.subplots(figsize=(8.6, 5.2))[1]
    visits = Counter(step for move in trace.moves for step in move.steps) if trace else None
    middle: dict[str, Any] = {"ha": "center", "va": "center"}
    boxes = {}
    for step, (x, y, words, phase) in BOXES.items():
        times = f"  ({visits[step]}×)" if visits else ""
        box = {"boxstyle": "round", "facecolor": PHASES.get(phase, "#FFFFFF") + "55"}
        text = words if step == STOP else f"Step {step}{times}\n{words}"
        boxes[step] = ax.text(x, y, text, size=9.5, bbox=box, **middle)
    for start, end, bend, label in ARROWS:
        arrow: dict[str, Any] = {
            "arrowstyle": "-|>",
            "color": INK,
            "connectionstyle": f"arc3,rad={bend}",
        }
        arrow |= {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        ax.annotate("", BOXES[end][:2], BOXES[start][:2], arrowprops=arrow)
        if label:
            ax.text(label[1], label[2], label[0], size=8.5, style="italic", **middle)
    ax.set(xlim=(-0.4, 3.8), ylim=(-2.3, 2.4))
    ax.set_axis_off()
    return ax

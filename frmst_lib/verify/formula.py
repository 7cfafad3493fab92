"""Hold a reader's formula for z against the derivation."""

import inspect
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy as sp

from ..model.checks import InputError, listing
from ..model.covariance import BLOCKS
from ..model.summary import Summarised, Summary
from . import derivation as sym

NAMES = "x m_d m_alpha m_beta V1 V2 V3 V4 V5 V6 h g0 g1 k g L_star R_star".split()
CASES_PER_SIZE = 20


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Summarised):
    """Whether a formula agrees with the derivation. It is true or false like a bool."""

    agrees: bool
    setting: str
    cases: int
    counterexample: dict[str, Any] = field(default_factory=dict)  #: the inputs, by name
    yours: float = math.nan
    derived: float = math.nan

    def __bool__(self) -> bool:
        return self.agrees

    def summary(self) -> Summary:
        """The verdict, with the counterexample if there is one."""
        rows = [("checked for", self.setting)]
        if self.agrees:
            rows.append(("evidence", f"equal on {self.cases} random cases of 1 to 4 edges"))
            return Summary("✓ The formula agrees with the derivation", rows)
        inputs = {0: "numbers", 1: "vectors", 2: "blocks"}
        for depth, label in inputs.items():
            given = [(k, v) for k, v in self.counterexample.items() if np.ndim(v) == depth]
            rows.append((label, "; ".join(f"{k} = {_short(v)}" for k, v in given)))
        rows += [("your z", f"{self.yours:.6g}"), ("derived z", f"{self.derived:.6g}")]
        return Summary("✗ The formula disagrees with the derivation. A counterexample:", rows)


def verify_formula(
    formula: Any,
    measure: str = "possibility",
    *,
    left_shape: Any = None,
    right_shape: Any = None,
    goal: Any = sym.LINEAR_GOAL,
) -> Verdict:
    """Say whether a formula for z agrees with the derivation; if not, give a counterexample.

    Parameters
    ----------
    formula : sympy expression or function
        Its symbols, or its parameters, are matched by name: the vectors ``x``, ``m_d``,
        ``m_alpha`` and ``m_beta``; the blocks ``V1`` to ``V6``; the numbers ``h``, ``g0``,
        ``g1``, ``k`` and ``g``; the functions ``L_star`` and ``R_star``. A plain sympy symbol
        named like a vector or block stands for its total over the tree: m_d.x or x'V1x.
    measure : {"possibility", "necessity"}
    left_shape, right_shape : str or sympy expression in t, optional
        Linear by default. A formula that uses ``L_star`` or ``R_star`` claims to hold for any
        shapes, so its default is a quadratic L and an exponential R.
    goal : sympy expression in y, g0 and g1, optional

    Examples
    --------
    >>> def z(x, m_d, V1, g):  # forgets the spreads
    ...     return (g - m_d @ x) / (x @ V1 @ x) ** 0.5
    >>> fr.verify_formula(z, "necessity").agrees
    False
    """
    used, run = _prepared(formula)
    general = bool(used & {"L_star", "R_star"})
    left = left_shape if left_shape is not None else "quadratic" if general else "linear"
    right = right_shape if right_shape is not None else "exponential" if general else "linear"
    truth = sym.derive(measure, left if measure == "possibility" else right, goal)
    inverses = {
        "L_star": sp.lambdify(sym.h, sym.derive("possibility", left).k),
        "R_star": sp.lambdify(sym.h, sym.derive("necessity", right).k.subs(sym.h, 1 - sym.h)),
    }
    goal_name = "a linear goal" if goal == sym.LINEAR_GOAL else f"the goal {goal}"
    setting = f"{measure}, with L {left}, R {right} and {goal_name}"
    cases = list(_cases())
    for count, case in enumerate(cases, start=1):
        case |= {"k": sym.evaluate(truth.k, case), "g": sym.evaluate(truth.g, case)}
        derived = truth.evaluate(case)
        try:
            with np.errstate(all="ignore"):
                yours = run(case | inverses)
        except Exception as error:
            if not (isinstance(error, ArithmeticError) or "math domain" in str(error)):
                raise InputError(
                    f"The formula could not be evaluated for {len(case['x'])} edge(s): "
                    f"{type(error).__name__}: {error}. It must give one number for any size."
                ) from error
            yours = math.nan
        if not math.isclose(yours, derived, rel_tol=1e-8, abs_tol=1e-10):
            shown = {name: case[name] for name in case if name in used | sym.names_in(truth.z)}
            return Verdict(False, setting, count, shown, yours, derived)
    return Verdict(True, setting, len(cases))


def _prepared(formula: Any) -> tuple[set[str], Callable[[dict[str, Any]], float]]:
    """The names that a formula uses, and a way to evaluate it."""
    if isinstance(formula, sp.Basic):
        used = sym.names_in(formula)
    elif callable(formula):
        parameters = inspect.signature(formula).parameters.values()
        used = {p.name for p in parameters if p.default is p.empty or p.name in NAMES}
        if rest := [p.name for p in parameters if p.kind is p.VAR_KEYWORD]:
            used = (used - {*rest}) | (set(NAMES) - {"L_star", "R_star"})
    else:
        raise InputError(f"Give z as a sympy expression or a function, not {formula!r}.")
    if unknown := used - set(NAMES):
        raise InputError(
            f"The formula uses {listing(sorted(unknown))}, but the known names are "
            f"{', '.join(NAMES)}."
        )

    def run(values: dict[str, Any]) -> float:
        if isinstance(formula, sp.Basic):
            return sym.evaluate(formula, values)
        copies = {k: v.copy() if isinstance(v, np.ndarray) else v for k, v in values.items()}
        z = np.asarray(formula(**{name: copies[name] for name in used})).item()
        return math.nan if isinstance(z, complex) else float(z)

    return used, run


def _cases() -> Iterator[dict[str, Any]]:
    """Small whole numbers, smallest cases first. Every block is full, and V4 to V6 unsymmetric."""
    rng = np.random.default_rng(0)
    for size in np.repeat([1, 2, 3, 4], CASES_PER_SIZE):
        mixing = rng.integers(-1, 2, (3 * size, 3 * size))
        V = (mixing @ mixing.T + np.eye(3 * size)).reshape(3, size, 3, size)
        x = np.ones(size)
        x[rng.integers(size)] = size < 3
        means = {name: rng.integers(1, 6, size) * 1.0 for name in ("m_d", "m_alpha", "m_beta")}
        blocks = {f"V{i}": V[row, :, column] for i, (row, column) in BLOCKS.items()}
        g1 = float(rng.integers(0, 6 * size))
        h = float(rng.choice([0.2, 0.4, 0.6, 0.8]))
        yield {"h": h, "g1": g1, "g0": g1 + 5 * float(rng.integers(1, 3)), "x": x} | means | blocks


def _short(value: Any) -> str:
    return f"[{', '.join(map(_short, value))}]" if np.ndim(value) else f"{value:.6g}"

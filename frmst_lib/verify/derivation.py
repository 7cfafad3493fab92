"""From the membership functions to equations (5) and (8), with sympy doing the algebra.

Chapters 4 and 5 take the same steps one at a time.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from ..model.checks import InputError
from ..model.problem import MEASURES, Problem

t, h, alpha, beta = sp.symbols("t h alpha beta", positive=True)
y, d, g0, g1 = sp.symbols("y d g0 g1", real=True)
m = sp.Symbol("m", integer=True, positive=True)
x, m_d, m_alpha, m_beta = (sp.MatrixSymbol(v, m, 1) for v in ("x", "m_d", "m_alpha", "m_beta"))
V1, V2, V3, V4, V5, V6 = (sp.MatrixSymbol(f"V{i}", m, m) for i in range(1, 7))
L_star, R_star = sp.Function("L_star"), sp.Function("R_star")

SHAPES = {
    "linear": 1 - t,
    "quadratic": 1 - t**2,
    "exponential": sp.exp(-t),
    "gaussian": sp.exp(-(t**2)),
}
LINEAR_GOAL = (g0 - y) / (g0 - g1)


@dataclass(frozen=True)
class Derivation:
    """Each stage of a derivation, as sympy expressions."""

    k: sp.Expr  #: L*(h) or R*(1 - h)
    g: sp.Expr  #: the goal's pseudo-inverse at h
    end: sp.Expr  #: the end of the cost's level cut that must not exceed g
    mean: sp.MatrixExpr  #: of that end, as a 1 x 1 matrix
    variance: sp.MatrixExpr
    z: sp.Expr

    def evaluate(self, values: dict[str, Any]) -> float:
        """z for numbers and arrays, named as the symbols are."""
        return evaluate(self.z, values)


def invert(curve: sp.Expr, variable: sp.Symbol, level: sp.Expr, within: tuple[Any, Any]) -> sp.Expr:
    """Solve curve = level, and keep the one root that lies `within` two limits.

    Examples
    --------
    >>> from frmst_lib.verify.derivation import h, invert, t
    >>> invert(1 - t**2, t, h, within=(0, 1))
    sqrt(1 - h)
    """
    free = sp.Dummy(real=True)  # solve() would drop roots whose sign it cannot tell
    try:
        roots = sp.solve(curve.subs(variable, free) - level, free, check=False)
    except NotImplementedError:
        roots = []

    def fits(root: sp.Expr, trial: float) -> bool:
        point = {h: trial, g1: 1, g0: 2}
        low, value, high, miss = (
            complex(sp.N(sp.sympify(e).subs(point)))
            for e in (within[0], root, within[1], curve.subs(variable, root) - level)
        )
        return abs(value.imag) + abs(miss) < 1e-9 and low.real <= value.real <= high.real

    if unknown := curve.free_symbols - {variable, g0, g1}:
        raise InputError(f"{curve} must be a function of {variable}; give numbers for {unknown}.")
    for root in roots:
        if all(fits(root, trial) for trial in (0.2, 0.5, 0.8)):
            return sp.simplify(root)
    raise InputError(
        f"sympy finds no formula for the {variable} at which {curve} = {level}. Check that it "
        "falls from 1 towards 0. fr.Shape and fr.Goal invert any such curve numerically."
    )


def derive(
    measure: str, shape: sp.Expr | str = "linear", goal: sp.Expr = LINEAR_GOAL
) -> Derivation:
    """Derive z for a measure, a shape and a goal.

    Parameters
    ----------
    measure : {"possibility", "necessity"}
    shape : str or expression in t
        L for possibility, R for necessity. The other side plays no part.
    goal : expression in y, g0 and g1
        The falling part of the goal.

    Examples
    --------
    >>> from frmst_lib.verify.derivation import derive
    >>> derive("necessity").end
    beta*h + d
    """
    if measure not in MEASURES:
        raise InputError(f"Unknown measure {measure!r}. Choose 'possibility' or 'necessity'.")
    if isinstance(shape, str) and shape not in SHAPES:
        raise InputError(f"Unknown shape {shape!r}. Choose {', '.join(SHAPES)}, or give a formula.")
    return _derive(measure, _ours(SHAPES[shape] if isinstance(shape, str) else shape), _ours(goal))


@lru_cache(maxsize=32)
def _derive(measure: str, shape: sp.Expr, goal: sp.Expr) -> Derivation:
    # The one step that sympy cannot take: "the degree is at least h" holds exactly when the left
    # end of the cut at h (possibility), or the right end of the cut at 1 - h, is at most g.
    optimist = measure == "possibility"
    k = invert(shape, t, h if optimist else 1 - h, within=(0, sp.oo))
    g = invert(goal, y, h, within=(g1, g0))
    distance, K = (d - y) / alpha if optimist else (y - d) / beta, sp.Dummy("k")
    (end,) = sp.solve(distance - K, y)

    w = sp.BlockMatrix([[end.diff(part) * x] for part in (d, alpha, beta)])
    means = sp.BlockMatrix([[m_d], [m_alpha], [m_beta]])
    V = sp.BlockMatrix([[V1, V4, V5], [V4.T, V2, V6], [V5.T, V6.T, V3]])
    mean = multiplied_out(means.T * w).subs(K, k)
    variance = multiplied_out(w.T * V * w).subs(K, k)

    mu, sigma, standard = sp.symbols("mu sigma standard", cls=sp.Dummy)
    (z,) = sp.solve(mu + sigma * standard - g, standard)
    z = z.subs({mu: scalar(mean), sigma: sp.sqrt(scalar(variance))})
    return Derivation(k, g, end.subs(K, k), mean, variance, z)


def multiplied_out(blocks: sp.MatrixExpr) -> sp.MatrixExpr:
    """A product of block matrices as a sum of terms: sympy's `block_collapse`, then `expand`."""
    terms = sp.MatAdd.make_args(sp.block_collapse(blocks).expand())
    # With -k split into -1 and k, sympy prints "- k" and not "+ - k".
    factors = (
        [p for f in term.args for p in ([f] if f.is_Matrix else sp.Mul.make_args(f))]
        for term in terms
    )
    return sp.MatAdd(*(sp.MatMul(*parts) for parts in factors))


class scalar(sp.Expr):
    """A 1 x 1 matrix expression as a number. Indexing it would spell the product out as sums."""

    is_commutative = True

    def _latex(self, printer: Any) -> str:
        return rf"\left({printer._print(self.args[0])}\right)"

    def _numpycode(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])}).item()"


def values_of(problem: Problem, tree: Any) -> dict[str, Any]:
    """The numbers of a small problem and a tree, named as the symbols are."""
    net, goal = problem.network, problem.goal
    chosen = np.bincount(net.spanning_tree(tree), minlength=net.m).astype(float)
    values = {"x": chosen, "m_d": net.center, "m_alpha": net.left, "m_beta": net.right}
    blocks = {f"V{i}": net.cov.block(i) for i in range(1, 7)}
    return values | blocks | {"h": problem.level, "g0": goal.none, "g1": goal.full}


def evaluate(formula: sp.Basic, values: dict[str, Any]) -> float:
    """Lambdify a formula, and call it with the values that its symbols name.

    A plain symbol called m_d, V1 and so on stands for its total over the tree: m_d.x, x'V1x.
    """
    symbols, function = _lambdified(formula)
    calls = [values[f.__name__] for f in _functions(formula)]
    chosen = values["x"]

    def argument(symbol: Any) -> Any:
        # Indexing a product of matrices writes it as a sum up to the size m.
        value = len(chosen) if symbol.name == "m" else values[symbol.name]
        if np.ndim(value) == 0:
            return value
        if isinstance(symbol, sp.MatrixSymbol):
            return np.reshape(value, (len(chosen), -1))
        return value @ chosen if np.ndim(value) == 1 else chosen @ value @ chosen

    return float(np.asarray(function(*map(argument, symbols), *calls)).item())


def names_in(formula: sp.Basic) -> set[str]:
    """The names of a formula's symbols and unknown functions."""
    symbols = {symbol.name for symbol in formula.free_symbols} - {"m"}
    return symbols | {f.__name__ for f in _functions(formula)}


def _functions(formula: sp.Basic) -> list[Any]:
    return sorted({call.func for call in formula.atoms(sp.core.function.AppliedUndef)}, key=str)


@lru_cache(maxsize=64)
def _lambdified(formula: sp.Basic) -> tuple[list[Any], Callable[..., Any]]:
    formula = formula.replace(sp.Trace, scalar)
    symbols = sorted(formula.free_symbols, key=str)
    calls = [sp.Symbol(f.__name__) for f in _functions(formula)]
    return symbols, sp.lambdify([*symbols, *calls], formula, "numpy")


def _ours(expression: sp.Expr) -> sp.Expr:
    """Swap a reader's symbols for this module's of the same name, whatever their assumptions."""
    if not isinstance(expression, sp.Expr):
        raise InputError(f"Give the curve as a sympy expression, not {expression!r}.")
    known = {symbol.name: symbol for symbol in (t, y, g0, g1)}
    return expression.subs({s: known.get(s.name, s) for s in expression.free_symbols})

"""Compare methods over problems and seeds, at equal numbers of evaluated moves."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import fields, replace
from itertools import islice, product
from typing import TYPE_CHECKING, Any

import numpy as np

from .model.checks import InputError, TooLargeError, whole
from .model.problem import Problem
from .search.baselines import restarted_local_search, simulated_annealing
from .search.budget import Budget
from .search.driver import carry_out, run_steps
from .search.parameters import Parameters
from .search.progress import progress_bar
from .search.state import Counters, Search

if TYPE_CHECKING:
    import pandas as pd

Method = Parameters | Callable[[Search], object]
MAX_RUNS = 1_000_000
STEPS = [f"step {step}" for step in range(10)]
FAIR_SHARE = 0.5  # a run that puts less of its budget to use is reported


def ablations(parameters: Parameters | None = None) -> dict[str, Method]:
    """The whole algorithm, each mechanism off in turn, the prorated goal, and two baselines."""
    base = parameters or Parameters()
    switches = [field.name for field in fields(base) if field.default is True]
    off: dict[str, Any] = {f"no {name.replace('_', ' ')}": {name: False} for name in switches}
    return {
        "whole algorithm": base,
        "no greedy start": replace(base, start="random"),
        **{name: replace(base, **change) for name, change in off.items()},
        "prorated goal": replace(base, prorated_goal=True),
        "restarted local search": restarted_local_search,
        "simulated annealing": simulated_annealing,
    }


def experiment(
    problems: Mapping[str, Problem],
    methods: Mapping[str, Method],
    seeds: int | Iterable[int] = 5,
    max_evaluations: int = 100_000,
    *,
    executor: Executor | None = None,
    progress: bool = True,
    count_steps: bool = False,
) -> "pd.DataFrame":
    """Run every method on every problem with every seed, and return one row for each run.

    A method that ends early is run on from where it stopped, so all spend the same budget.
    A warning names any method that still left most of its budget unused.

    Parameters
    ----------
    problems : mapping of name to Problem
    methods : mapping of name to Parameters or function
        `Parameters` stand for the paper's algorithm. A function takes a `Search` with no edges
        yet, and is stopped when the budget runs out. Moves scored through the `Search` or its
        `current` are charged, once. Report moves scored in any other way with
        ``search.budget.spend(count)``, and trees with ``search.jump(tree)``. See `ablations`.
    seeds : int or sequence of int
        The seeds, or how many.
    max_evaluations : int
    executor : concurrent.futures.Executor, optional
        Where to run. The table does not depend on it.
    progress : bool
    count_steps : bool
        Add the columns "step 0" to "step 9": how often a run reached each of the paper's Steps.

    Examples
    --------
    >>> problems, methods = {"villages": fr.examples.villages()}, {"tabu": fr.Parameters()}
    >>> fr.experiment(problems, methods, 2, 500, progress=False)[["seed", "z", "evaluations"]]
       seed    z  evaluations
    0     0  1.6          500
    1     1  1.6          500
    """
    import pandas as pd

    for kind, given, fits in (
        ("problems", problems, lambda value: isinstance(value, Problem)),
        ("methods", methods, lambda value: isinstance(value, Parameters) or callable(value)),
    ):
        if not (isinstance(given, Mapping) and given and all(map(fits, given.values()))):
            raise InputError(f"{kind} must be a dict from names to {kind}, with at least one.")
    numbers = seeds if isinstance(seeds, Iterable) else range(whole("seeds", seeds, least=1))
    most = MAX_RUNS // (len(problems) * len(methods))
    if len(chosen := list(islice(numbers, most + 1))) > most:
        raise TooLargeError(f"An experiment takes up to {MAX_RUNS:,} runs. Use fewer seeds.")
    grid = list(product(problems, methods, [whole("A seed", seed) for seed in chosen]))
    limit = whole("max_evaluations", max_evaluations)
    jobs = [(problems[problem], methods[method], seed, limit) for problem, method, seed in grid]
    # An executor's map keeps the order, and cancels what is waiting if we are interrupted.
    runs = map(_run, jobs) if executor is None else executor.map(_run, jobs)
    rows = list(progress_bar(runs, total=len(jobs), unit=" runs", disable=not progress))
    table = pd.DataFrame(grid, columns=["problem", "method", "seed"]).join(pd.DataFrame(rows))
    for name, short in table[table["used"] < FAIR_SHARE * limit].groupby("method", sort=False):
        warnings.warn(
            f"The comparison is not at equal effort: in {len(short)} of its runs, {name!r} made "
            f"its last move within {short['used'].max():,} of {limit:,} evaluations. If it scores "
            "moves without the Search, report them with search.budget.spend(count) and its trees "
            "with search.jump(tree). If it has nothing left to do, let it start afresh.",
            stacklevel=2,
        )
    return table.drop(columns=["used", *([] if count_steps else STEPS)])


def gains(table: "pd.DataFrame", baseline: str) -> "pd.DataFrame":
    """Each method's mean gain over a baseline, in percentage points of probability.

    The columns "low" and "high" are a 95% confidence interval over the problems. See `shortfall`.

    Examples
    --------
    >>> problems = {seed: fr.examples.rugged(seed) for seed in range(3)}
    >>> methods = {"tabu": fr.Parameters(), "restarts": fr.restarted_local_search}
    >>> fr.gains(fr.experiment(problems, methods, 1, 5000, progress=False), "tabu")
              gain  low  high
    method...
    restarts   0.0  0.0   0.0
    """
    loss = shortfall(table, baseline, of="probability", over="problems").drop(baseline)
    return 0 - 100 * loss[["loss", "high", "low"]].set_axis(["gain", "low", "high"], axis=1)


def shortfall(
    table: "pd.DataFrame",
    baseline: str | None = None,
    confidence: float = 0.95,
    *,
    of: str = "z",
    over: str = "runs",
) -> "pd.DataFrame":
    """Summarise an experiment: each method's mean loss, with a Student's t interval.

    A run's loss is measured from the best that any run reached on its problem or, if a
    `baseline` method is named, from that method's run with the same problem and seed.

    Parameters
    ----------
    table : DataFrame
        From `experiment`.
    baseline : str, optional
    confidence : float
    of : {"z", "probability"}
        What is lost.
    over : {"runs", "problems"}
        What counts as one observation. An interval over runs says nothing of other problems.
        Over problems, each problem's seeds are averaged first, and the interval speaks of
        further problems drawn in the same way.

    Examples
    --------
    >>> problems = {seed: fr.examples.rugged(seed) for seed in range(3)}
    >>> table = fr.experiment(problems, {"tabu": fr.Parameters()}, 2, 500, progress=False)
    >>> list(fr.shortfall(table, of="probability", over="problems"))
    ['loss', 'low', 'high', 'found best']
    """
    import pandas as pd
    from scipy import stats

    if of not in ("z", "probability"):
        raise InputError(f"of must be 'z' or 'probability', not {of!r}.")
    if over not in ("runs", "problems"):
        raise InputError(f"over must be 'runs' or 'problems', not {over!r}.")
    if over == "problems" and table["problem"].nunique() < 2:
        raise InputError("An interval over problems needs at least two problems.")
    z = table.pivot(index=["problem", "seed"], columns="method", values=of)
    z = z[table["method"].unique()]
    best = z.max(axis=1).groupby("problem").transform("max")
    if baseline is not None and baseline not in z:
        raise InputError(f"The table has no method {baseline!r}; it has {', '.join(z)}.")
    reference = best if baseline is None else z[baseline]
    loss = z.rsub(reference, axis=0).mask(z.eq(reference, axis=0), 0)  # inf - inf is no loss
    if over == "problems":
        loss = loss.groupby("problem").mean()
    half = stats.t.ppf((1 + confidence) / 2, len(loss) - 1) * loss.sem()
    found = pd.DataFrame(np.isclose(z, best.to_numpy()[:, None], rtol=1e-9), columns=z.columns)
    mean = loss.mean()
    return pd.DataFrame(
        {"loss": mean, "low": mean - half, "high": mean + half, "found best": found.mean()}
    )


def _run(job: tuple[Problem, Method, int, int]) -> dict[str, float]:
    problem, method, seed, limit = job
    parameters, algorithm = (
        (method, run_steps) if isinstance(method, Parameters) else (None, method)
    )

    used = 0  # evaluations up to the end of the last call that made a move

    def until_spent(search: Search) -> None:
        nonlocal used
        spent = -1
        while search.budget.evaluations > spent:
            spent, search.counters = search.budget.evaluations, Counters()
            moves = len(search.trace)
            try:
                algorithm(search)
            finally:
                if len(search.trace) > moves:
                    used = search.budget.evaluations

    search = Search(problem, (), seed, parameters, Budget(max_evaluations=limit))
    result = carry_out(until_spent, search, "experiment")
    if result.stopped == "interrupted":
        raise KeyboardInterrupt  # a table with one shortened run would mislead
    facts = {"z": result.z, "probability": result.probability, "evaluations": result.evaluations}
    reached = Counter(step for move in search.trace.moves for step in move.steps)
    steps = {name: reached[step] for step, name in enumerate(STEPS)}
    # A network with only one tree gives a method nothing to spend on.
    return facts | {"moves": len(search.trace), "used": limit if result.optimal else used} | steps

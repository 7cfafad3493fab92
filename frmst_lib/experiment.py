"""Compare methods over problems and seeds, at equal numbers of evaluated moves."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import fields, replace
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from .model.checks import InputError, whole
from .model.problem import Problem
from .search.baselines import restarted_local_search, simulated_annealing
from .search.budget import Budget
from .search.driver import carry_out, run_steps
from .search.parameters import Parameters
from .search.state import Counters, Search

if TYPE_CHECKING:
    import pandas as pd

Method = Parameters | Callable[[Search], None]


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
) -> "pd.DataFrame":
    """Run every method on every problem with every seed, and return one row for each run.

    A method that ends early is run on from where it stopped, so all spend the same budget.

    Parameters
    ----------
    problems : mapping of name to Problem
    methods : mapping of name to Parameters or function
        `Parameters` stand for the paper's algorithm. A function takes a `Search` with no edges
        yet, and counts its work with ``search.budget.spend``. See `ablations`.
    seeds : int or sequence of int
        The seeds, or how many.
    max_evaluations : int
    executor : concurrent.futures.Executor, optional
        Where to run. The table does not depend on it.
    progress : bool

    Examples
    --------
    >>> problems, methods = {"villages": fr.examples.villages()}, {"tabu": fr.Parameters()}
    >>> fr.experiment(problems, methods, 2, 500, progress=False)[["seed", "z", "evaluations"]]
       seed    z  evaluations
    0     0  1.6          500
    1     1  1.6          500
    """
    import pandas as pd
    from tqdm.auto import tqdm

    for kind, given, fits in (
        ("problems", problems, lambda value: isinstance(value, Problem)),
        ("methods", methods, lambda value: isinstance(value, Parameters) or callable(value)),
    ):
        if not (isinstance(given, Mapping) and given and all(map(fits, given.values()))):
            raise InputError(f"{kind} must be a dict from names to {kind}, with at least one.")
    numbers = seeds if isinstance(seeds, Iterable) else range(whole("seeds", seeds, least=1))
    grid = list(product(problems, methods, [whole("A seed", seed) for seed in numbers]))
    limit = whole("max_evaluations", max_evaluations)
    jobs = [(problems[problem], methods[method], seed, limit) for problem, method, seed in grid]
    # An executor's map keeps the order, and cancels what is waiting if we are interrupted.
    runs = map(_run, jobs) if executor is None else executor.map(_run, jobs)
    rows = list(tqdm(runs, total=len(jobs), unit=" runs", leave=False, disable=not progress))
    return pd.DataFrame(grid, columns=["problem", "method", "seed"]).join(pd.DataFrame(rows))


def shortfall(
    table: "pd.DataFrame", baseline: str | None = None, confidence: float = 0.95
) -> "pd.DataFrame":
    """Summarise an experiment: each method's mean loss of z, with a Student's t interval.

    A run's loss is measured from the best z that any run reached on its problem or, if a
    `baseline` method is named, from that method's run with the same problem and seed. The
    interval is for these problems; it says nothing of others.
    """
    import pandas as pd
    from scipy import stats

    z = table.pivot(index=["problem", "seed"], columns="method", values="z")
    z = z[table["method"].unique()]
    best = z.max(axis=1).groupby("problem").transform("max")
    if baseline is not None and baseline not in z:
        raise InputError(f"The table has no method {baseline!r}; it has {', '.join(z)}.")
    reference = best if baseline is None else z[baseline]
    loss = z.rsub(reference, axis=0).mask(z.eq(reference, axis=0), 0)  # inf - inf is no loss
    half = stats.t.ppf((1 + confidence) / 2, len(z) - 1) * loss.sem()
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

    def until_spent(search: Search) -> None:
        spent = -1
        while search.budget.evaluations > spent:
            spent, search.counters = search.budget.evaluations, Counters()
            algorithm(search)

    search = Search(problem, (), seed, parameters, Budget(max_evaluations=limit))
    result = carry_out(until_spent, search, "experiment")
    if result.stopped == "interrupted":
        raise KeyboardInterrupt  # a table with one shortened run would mislead
    facts = {"z": result.z, "probability": result.probability, "evaluations": result.evaluations}
    return facts | {"moves": len(search.trace)}

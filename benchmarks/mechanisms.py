"""What each mechanism gains, in larger experiments than chapters 9 to 11 can afford."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import frmst_lib as fr
from frmst_lib.experiment import Method

from .measure import Figure


def ablation() -> Iterator[Figure]:
    """Each method's loss of z against the whole algorithm, with a 95% interval."""
    problems = {str(i): fr.examples.random_problem(20, 80, "dense", seed=i) for i in range(10)}
    with ProcessPoolExecutor() as pool:
        table = fr.experiment(problems, fr.ablations(), 6, 1_000_000, executor=pool, progress=False)
    for name, row in fr.shortfall(table, baseline="whole algorithm").iterrows():
        interval = f"{row['loss']:+.4f} ({row['low']:+.4f} to {row['high']:+.4f})"
        yield Figure(str(name), f"{interval}; best tree in {row['found best']:.0%} of 60 runs")


def _only(*mechanisms: str, **settings: Any) -> fr.Parameters:
    switches = "small_oscillation large_oscillation diversification intensification path_relinking"
    chosen: dict[str, Any] = {name: name in mechanisms for name in switches.split()}
    return fr.Parameters(**chosen, **settings)


def families() -> Iterator[Figure]:
    """The experiments of chapters 9 and 10 on 100 further networks of each family."""
    plain = _only(patience=10**6)
    short = {"tenure": 3, "patience": 5, "long_tenure": 0, "max_k": 6}
    oscillation = _only("small_oscillation", "large_oscillation")
    trials: list[tuple[str, int, dict[str, Method]]] = [
        ("hedged_pairs", 100_000, {"tabu search": plain, "oscillation": oscillation}),
        (
            "contractors",
            80_000,
            {"tabu search": plain, "diversification": _only("diversification")},
        ),
        (
            "districts",
            120_000,
            {
                "diversification": _only("diversification", **short),
                "intensification": _only("diversification", "intensification", **short),
                "path relinking": _only("diversification", "path_relinking", **short),
            },
        ),
    ]
    for family, evaluations, methods in trials:
        problems = {str(seed): getattr(fr.examples, family)(seed) for seed in range(200, 300)}
        methods["random restarts"] = fr.restarted_local_search
        with ProcessPoolExecutor() as pool:
            table = fr.experiment(problems, methods, 1, evaluations, executor=pool, progress=False)
        baseline = next(iter(methods))
        for name, row in fr.gains(table, baseline).iterrows():
            text = f"{row['gain']:+.2f} points ({row['low']:+.2f} to {row['high']:+.2f})"
            yield Figure(f"{family}, {name} over {baseline}", text)

"""The experiment grid, its executors and its summary."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest
from dask.distributed import Client
from scipy import stats

import frmst_lib as fr
from frmst_lib.search.baselines import restarted_local_search, simulated_annealing

GRID = {
    "problems": {"rugged": fr.examples.rugged(1, 14, 40), "polska": fr.examples.polska()},
    "methods": fr.ablations(),
    "seeds": [3, 4],
    "max_evaluations": 3000,
    "progress": False,
}


@pytest.fixture(scope="module")
def serial():
    return fr.experiment(**GRID)


def test_every_run_spends_the_same_budget(serial):
    assert len(serial) == 2 * 14 * 2
    assert set(serial["evaluations"]) == {3000}
    direct = fr.tabu_search(GRID["problems"]["rugged"], 4, max_evaluations=3000)
    assert serial.loc[1, ["z", "moves"]].tolist() == [direct.z, len(direct.trace)]


def test_a_process_pool_gives_the_same_table(serial):
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        pd.testing.assert_frame_equal(fr.experiment(**GRID, executor=pool), serial)


def test_dask_gives_the_same_table(serial):
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        pd.testing.assert_frame_equal(fr.experiment(**GRID, executor=client.get_executor()), serial)


def test_shortfall_is_the_paired_t_interval(serial):
    whole, other = (serial[serial["method"] == m]["z"] for m in ("whole algorithm", "no tabu list"))
    row = fr.shortfall(serial, "whole algorithm").loc["no tabu list"]
    assert row[["low", "high"]].tolist() == pytest.approx(
        stats.ttest_rel(whole, other).confidence_interval()
    )
    assert (fr.shortfall(serial)["loss"] >= 0).all()


@pytest.mark.parametrize("baseline", [restarted_local_search, simulated_annealing])
def test_the_baselines_solve_what_traps_a_climb(baseline):
    problem = fr.examples.rugged(536)
    path = fr.Problem(fr.Network([(0, 1), (1, 2)], 1), fr.Goal(5, 6))
    table = fr.experiment(
        {"trap": problem, "path": path}, {"it": baseline}, 3, 8000, progress=False
    )
    assert table["z"].tolist() == pytest.approx([fr.solve(problem).z] * 3 + [float("inf")] * 3)
    with pytest.raises(ValueError, match="never stops"):
        baseline(fr.Search(problem))


def test_progress_and_bad_grids(capsys):
    fr.experiment(**GRID | {"progress": True, "max_evaluations": 10})
    assert "/56" in capsys.readouterr().err
    with pytest.raises(ValueError, match="problems must be a dict"):
        fr.experiment([fr.examples.polska()], fr.ablations())

"""Settings shared by the tests and by the examples in docstrings."""

import os
import re

import matplotlib
import numpy as np
import pytest
from hypothesis import settings

import frmst_lib as fr
from tools import time_limits

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
pytest.register_assert_rewrite("answers")
time_limits.lift()


def pytest_addoption(parser):
    parser.addoption("--chapter", action="append", help="run only the tests of this chapter")


def pytest_configure():
    for library in "OPENBLAS", "OMP", "MKL":  # for the workers and kernels, which share the cores
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """Two processes for a whole run. A few chosen tests start sooner without them."""
    chosen = config.option.keyword or config.option.chapter or config.option.file_or_dir
    return 0 if chosen else 2


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Quick tests come first: the library's, then the chapters', then those in a browser."""
    if wanted := {number.zfill(2) for number in config.option.chapter or ()}:
        others = [item for item in items if _chapter(item) not in wanted]
        config.hook.pytest_deselected(items=others)
        items[:] = [item for item in items if _chapter(item) in wanted]
    items.sort(key=lambda item: (_in_browser(item), not _in_browser(item) and _chapter(item)))
    if config.pluginmanager.hasplugin("xdist"):
        for item in items:
            # Tests that share a cached run of a chapter, or a module's fixture, share a process.
            group = item.path.stem + _chapter(item) if _in_browser(item) else _chapter(item)
            item.add_marker(pytest.mark.xdist_group(group or item.path.stem))


def _chapter(item):
    """The number of the chapter that a test is about, from its file or its parameter; or ""."""
    found = re.search(r"test_chapter(\d\d)\.py|\[(\d\d)_[a-z]", item.nodeid)
    return found[1] or found[2] if found else ""


def _in_browser(item):
    return "browser" in getattr(item, "fixturenames", ())


@pytest.fixture(autouse=True)
def _names_for_doctests(doctest_namespace):
    doctest_namespace.update(fr=fr, np=np)

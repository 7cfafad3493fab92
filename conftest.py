"""Settings shared by the tests and by the examples in docstrings."""

import matplotlib
import numpy as np
import pytest
from hypothesis import settings

import frmst_lib as fr

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _names_for_doctests(doctest_namespace):
    doctest_namespace.update(fr=fr, np=np)

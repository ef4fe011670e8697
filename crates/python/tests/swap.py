"""A pytest plugin that puts the drop-ins in their namesakes' places, for the peers' own tests."""

import functools
import sys

import networkx as nx
import numpy as np
import pandas as pd
import scipy.optimize
import scipy.sparse.csgraph

from aggarwal.compat import _networkx
from aggarwal.compat import scipy as ours

calls = []


def counted(function, **more):
    @functools.wraps(function)
    def call(*args, **kwargs):
        calls.append(function.__name__)
        return function(*args, **kwargs, **more)

    return call


scipy.optimize.linear_sum_assignment = counted(ours.linear_sum_assignment)
scipy.sparse.csgraph.min_weight_full_bipartite_matching = counted(
    ours.min_weight_full_bipartite_matching
)
# Where the backend is named, networkx raises rather than falls back.
for name in vars(_networkx).keys() & set(nx.algorithms.flow.__dict__):
    if callable(getattr(nx, name, None)) and name.islower() and name[0] != "_":
        setattr(nx, name, counted(getattr(nx, name), backend="aggarwal"))
# motmetrics prefers these solvers to SciPy's, and would test them instead if it could import them.
sys.modules.update(dict.fromkeys(["lap", "lapsolver", "munkres"]))
# The tests of motmetrics are older than NumPy 2 and pandas 2.
np.asfarray = functools.partial(np.asarray, dtype=float)
pd.util.testing = pd.testing


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"{len(calls)} calls of drop-ins")

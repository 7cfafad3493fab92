"""Slow, plain answers that share no code with the library, and small problems to ask them about."""

import math
from itertools import combinations

import networkx as nx
import numpy as np

import frmst_lib as fr


def spanning_trees(network):
    """Every set of n - 1 edges that closes no cycle."""
    for edges in combinations(range(network.m), network.n - 1):
        parts = nx.utils.UnionFind()
        for j in edges:
            u, v = network.edges[j]
            if parts[u] == parts[v]:
                break
            parts.union(u, v)
        else:
            yield list(edges)


def moments(problem, edges, V=None):
    """The mean and variance of one linear function of (d, alpha, beta), for linear shapes."""
    net, h = problem.network, problem.level
    x = np.isin(np.arange(net.m), edges).astype(float)
    optimist = problem.measure == "possibility"
    w = np.concatenate([x, -(1 - h) * x * optimist, h * x * (not optimist)])
    V = net.cov.toarray() if V is None else V
    variance = w @ V @ w
    if variance <= 1e-13 * (np.abs(w) @ np.sqrt(V.diagonal())) ** 2:
        variance = 0.0
    return w @ np.concatenate([net.center, net.left, net.right]), variance


def z(problem, edges, V=None):
    g = problem.goal.none - problem.level * (problem.goal.none - problem.goal.full)
    mean, variance = moments(problem, edges, V)
    if variance == 0:
        return math.inf if mean <= g + 1e-13 * abs(g) else -math.inf
    return (g - mean) / math.sqrt(variance)


def best_z(problem):
    V = problem.network.cov.toarray()
    return max(z(problem, tree, V) for tree in spanning_trees(problem.network))


def random_edges(rng, n, extra, loops=False):
    """A connected multigraph: a random tree, and extra edges that may be parallel."""
    edges = [(int(rng.integers(v)), v) for v in range(1, n)]
    edges += [tuple(rng.choice(n, 2, replace=loops).tolist()) for _ in range(extra)]
    return [edges[j] for j in rng.permutation(len(edges))]


def small_problem(seed):
    """Both measures, three forms of V with unsymmetric cross blocks, and goals out of reach."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(4, 8))
    edges = random_edges(rng, n, int(rng.integers(3, 8)), loops=seed % 7 == 0)
    m = len(edges)
    if seed % 3 == 0:
        mixing = rng.normal(size=(3 * m, m + 2))
        cov = fr.Covariance.dense(mixing @ mixing.T)
    elif seed % 3 == 1:
        cov = fr.Covariance.factor(rng.normal(size=(3 * m, 2)) * 2, rng.uniform(0, 2, 3 * m))
    else:
        cov = fr.Covariance.independent(*rng.uniform(0, 4, (3, m)))
    net = fr.Network(edges, rng.uniform(10, 20, m), *rng.uniform(1, 4, (2, m)), cov)
    middle = (n - 1) * (3 if seed % 5 == 0 else 16)
    measure = ("possibility", "necessity")[seed % 2]
    return fr.Problem(net, fr.Goal(middle - 5, middle + 5), rng.uniform(0.1, 1), measure)

#!/usr/bin/env python3
"""Write the minimum-cost networks that judge a finished change: make_held_out_costs.py OUT_DIR [--seed N] [--scale X] [NAME...]

Nothing is tuned on these. One that guides a change must leave this file. The conventions and
the packages needed are those of make_cost_instances.py.
"""
import numpy as np
from generate import generate
from make_cost_instances import arcs, both_ways, split, triangulation, write
from scipy import spatial


def bicycles(rng, k):
    """Moving shared bicycles from full stations to empty ones, between near neighbours or by a dear depot."""
    n = int(30_000 * k)
    points = rng.random((n, 2))
    gap, near = spatial.cKDTree(points).query(points, 7)
    supply = np.rint(rng.normal(2 * np.sin(12 * points[:, 0]), 6)).astype(np.int64)
    streets = both_ways(np.repeat(np.arange(n), 6), near[:, 1:].ravel(), 20, 1 + np.rint(10_000 * gap[:, 1:].ravel()))
    return np.r_[supply, -supply.sum()], [streets, both_ways(np.arange(n), n, 100, 3000)]


def cache(rng, k):
    """The best cache with hindsight: an item is kept until its next request, or fetched again at a price."""
    n = int(60_000 * k)
    item = (n / 8 * rng.random(n) ** 3).astype(int)
    size = rng.integers(1, 50, n)[item]
    order = np.argsort(item, kind="stable")
    again = item[order[:-1]] == item[order[1:]]
    a, b = order[:-1][again], order[1:][again]
    supply = (np.bincount(a, size[a], n) - np.bincount(b, size[a], n)).astype(np.int64)
    return supply, [arcs(np.arange(n - 1), np.arange(1, n), n // 4, 0), arcs(a, b, size[a], 1000 // size[a])]


def pipelines(rng, k):
    """Gas over a planar grid whose pipes get dearer as they fill, in four steps."""
    n = int(20_000 * k)
    points = rng.random((n, 2))
    a, b = triangulation(points)
    length = 1 + np.rint(2000 * np.linalg.norm(points[a] - points[b], axis=1))
    supply = -split(rng, 10 * n, n)
    supply[:50] += split(rng, 10 * n, 50)
    return supply, [both_ways(a, b, most, step * length) for step, most in ((1, 40), (2, 40), (4, 80), (8, 10 * n))]


if __name__ == "__main__":
    generate([bicycles, cache, pipelines], write, ".min")

#!/usr/bin/env python3
"""Write networks with hundreds of edges to a node: make_dense.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_instances.py.
"""
import numpy as np
from generate import generate
from make_instances import arcs, with_terminals, write
from scipy.spatial.distance import cdist


def matching(is_allowed):
    rows, columns = is_allowed.shape
    tails, heads = np.nonzero(is_allowed)
    return with_terminals(np.r_[np.ones(rows), -np.ones(columns)], [arcs(tails, rows + heads, 1)])


def among(gain, capacity):
    tails, heads = np.nonzero(capacity * (1 - np.eye(len(gain), dtype=int)))
    return with_terminals(gain, [arcs(tails, heads, capacity[tails, heads])])


def is_below(points):
    return (points[:, None] < points).all(2)


def boxes(rng, k):
    """The fewest stacks of boxes, each inside the next."""
    return matching(is_below(rng.random((int(2200 * k**0.5), 2))))


def couriers(rng, k):
    """Couriers take the parcels within their reach, which lie a little to the east."""
    here, there = rng.random((2, int(4000 * k**0.5), 2))
    return matching(cdist(here, there + [0.1, 0]) < 0.155)


def debts(rng, k):
    """Everyone may pay everyone a little, to settle the balances."""
    n = int(1100 * k**0.5)
    balance = rng.integers(0, 7 * n, n)
    return among(balance - rng.permutation(balance), rng.integers(0, 20, (n, n)))


def grades(rng, k):
    """Each worker can do any job up to their own grade."""
    workers, jobs = rng.random((2, int(1600 * k**0.5)))
    return matching(workers[:, None] >= jobs)


def radio(rng, k):
    """Stations in range of each other relay from the west to the east."""
    points = rng.random((int(6000 * k**0.5), 2))
    rate = (cdist(points, points) < 0.1) * rng.integers(1, 10, (len(points),) * 2, dtype=np.int8)
    return among(10**6 * (1 * (points[:, 0] < 0.02) - (points[:, 0] > 0.98)), rate)


def similar(rng, k):
    """Two overlapping clouds are parted where they are least alike, from a few labelled points."""
    n = int(1200 * k**0.5)
    points, gain = rng.normal(size=(n, 2)) + np.outer(rng.integers(0, 2, n), [3.5, 0]), np.zeros(n)
    order = points[:, 0].argsort()[n // 12 : -n // 12]
    gain[order[:30]], gain[order[-30:]] = 10**6, -(10**6)
    return among(gain, (1 + 1000 * np.exp(-4 * cdist(points, points, "sqeuclidean"))).astype(int))


def verdicts(rng, k):
    """The fewest verdicts to overturn, so that a better case never fares worse."""
    points = rng.random((int(2200 * k**0.5), 2))
    return among(np.where(rng.random(len(points)) < points.mean(1), 1, -1), 10**6 * is_below(points))


if __name__ == "__main__":
    generate([boxes, couriers, debts, grades, radio, similar, verdicts], write, ".max")

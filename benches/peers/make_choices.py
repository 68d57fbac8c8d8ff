#!/usr/bin/env python3
"""Write minimum-cost networks in which many choose among few: make_choices.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_cost_instances.py.
"""
import numpy as np
from generate import generate
from make_cost_instances import arcs, split, write
from scipy import spatial


def favourites(rng, choosers, popularity, count):
    """For each chooser, so many different options, the popular ones mostly first."""
    return np.argsort(rng.exponential(size=(choosers, popularity.size)) / popularity, axis=1)[:, :count]


def clusters(rng, k):
    """One step of clustering into equal parts: each point to one of forty centres."""
    points, centres = rng.normal(size=(40 * int(400 * k), 5)), rng.normal(size=(40, 5))
    n, costs = len(points), np.rint(100 * spatial.distance.cdist(points, centres, "sqeuclidean"))
    return np.r_[np.ones(n, np.int64), np.full(40, -n // 40)], [arcs(np.arange(n)[:, None], n + np.arange(40), 1, costs)]


def courses(rng, k):
    """Each student ranks six of eighty courses, and gets one or stays out."""
    n = int(40_000 * k)
    ranked = n + favourites(rng, n, 1 / np.arange(3, 83), 6)
    wishes, out = arcs(np.arange(n)[:, None], ranked, 1, np.arange(6) ** 2), arcs(np.arange(n), n + 80, 1, 100)
    return np.r_[np.ones(n, np.int64), np.zeros(80, np.int64), -n], [wishes, out, arcs(n + np.arange(80), n + 80, n // 76, 0)]


def depots(rng, k):
    """Thirty depots with equal stocks serve the customers of a town, one parcel each."""
    n = 30 * int(500 * k)
    length = spatial.distance.cdist(rng.normal(size=(30, 2)), rng.normal(size=(n, 2)))
    return np.r_[np.full(30, n // 30), np.full(n, -1)], [arcs(np.arange(30)[:, None], 30 + np.arange(n), 1, np.rint(1000 * length))]


def replicas(rng, k):
    """Each file is stored on three of the twelve servers that it may use, out of sixty."""
    n = 20 * int(1200 * k)
    servers = favourites(rng, n, np.ones(60), 12)
    delay = rng.integers(1, 30, 60)[servers] + rng.integers(0, 10, servers.shape)
    return np.r_[np.full(n, 3), np.full(60, -n // 20)], [arcs(np.arange(n)[:, None], n + servers, 1, delay)]


def labels(rng, k):
    """A classifier's scores, turned into labels whose counts are known."""
    n = int(30_000 * k)
    scores = rng.normal(size=(n, 10)) + rng.normal(size=10)
    return np.r_[np.ones(n, np.int64), -split(rng, n, 10)], [arcs(np.arange(n)[:, None], n + np.arange(10), 1, np.rint(-1000 * scores))]


if __name__ == "__main__":
    generate([clusters, courses, depots, replicas, labels], write, ".min")

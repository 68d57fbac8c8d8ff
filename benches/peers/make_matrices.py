#!/usr/bin/env python3
"""Write transport between all of two sets of points: make_matrices.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_cost_instances.py.
"""
import numpy as np
from generate import generate
from make_cost_instances import arcs, split, write
from scipy.spatial.distance import cdist


def between(rng, costs, most=100):
    """Each row has up to so many units, and no edge limits them."""
    rows, columns = costs.shape
    supply = rng.integers(1, most + 1, rows)
    demand = split(rng, supply.sum(), columns)
    return np.r_[supply, -demand], [arcs(np.arange(rows)[:, None], rows + np.arange(columns), most, np.rint(costs))]


def side(k):
    return int(1200 * k**0.5)


def colours(rng, k):
    """The pixels of a dark picture take the colours of a bright one, one each."""
    dark, bright = rng.random((2, side(k), 3))
    return between(rng, 1e6 * cdist(dark**2, bright, "sqeuclidean"), most=1)


def embeddings(rng, k):
    """Two samples in 64 dimensions, whose means differ."""
    one, other = rng.normal(size=(2, side(k), 64))
    return between(rng, 1e5 * cdist(one, other + 0.5))


def gaussians(rng, k):
    """A round cloud of points, and a slanted one beside it."""
    one, other = rng.normal(size=(2, side(k), 2))
    return between(rng, 1e5 * cdist(one, other @ [[1, -0.8], [0, 0.6]] + 4, "sqeuclidean"))


def jobs(rng, k):
    """Each machine gets a job. Some are slow at all, and some jobs are long on all."""
    n = side(k)
    return between(rng, 1e3 * (1 + rng.random((n, 1))) * (1 + 9 * rng.random(n)) * (1 + 0.3 * rng.random((n, n))), most=1)


def shops(rng, k):
    """Sixty warehouses supply the shops of a country."""
    return between(rng, 1e4 * cdist(rng.random((int(20_000 * k), 2)), rng.random((60, 2))))


def towns(rng, k):
    """Sellers and buyers are spread alike, so only chance makes goods go far."""
    return between(rng, 1e5 * cdist(*rng.random((2, side(k), 2))))


if __name__ == "__main__":
    generate([colours, embeddings, gaussians, jobs, shops, towns], write, ".min")

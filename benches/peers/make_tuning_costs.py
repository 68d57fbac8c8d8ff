#!/usr/bin/env python3
"""Write further minimum-cost networks to tune on: make_tuning_costs.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_cost_instances.py.
"""
import numpy as np
from generate import generate
from make_cost_instances import arcs, both_ways, neighbours, write
from scipy import ndimage


def unwrapping(rng, k):
    """Phase unwrapping: pairs of opposite residues on a grid, joined through its noisy parts."""
    side = int(260 * k**0.5)
    ids = np.arange(side * side).reshape(side, side)
    quality = ndimage.gaussian_filter(rng.normal(size=ids.shape), 6).ravel()
    a, b = (np.concatenate(end) for end in zip(*neighbours(ids)))
    supply = np.zeros(ids.size, np.int64)
    residues = rng.choice(ids.size, ids.size // 40 * 2, replace=False)
    supply[residues] = np.resize([1, -1], residues.size)
    return supply, [both_ways(a, b, 50, 1 + np.rint(20 * np.exp(quality[a] / quality.std())))]


def tracking(rng, k):
    """Tracking many objects: a detection pays, and starting, ending or linking a track costs."""
    frames, seen = int(400 * k), 50
    ids = 1 + 2 * np.arange(frames * seen).reshape(frames, seen)
    links = [arcs(ids[:-gap] + 1, np.roll(ids[gap:], turn, 1), 1, rng.integers(0, 300 * gap, ids[gap:].shape) + 80 * abs(turn)) for gap in (1, 2) for turn in (-1, 0, 1)]
    return np.zeros(2 * ids.size + 1, np.int64), [arcs(0, ids, 1, 900), arcs(ids, ids + 1, 1, rng.integers(-500, 100, ids.shape)), arcs(ids + 1, 0, 1, 900), *links]


def production(rng, k):
    """Plants that make, store and ship to nearby markets over many weeks, with dear buying-in."""
    plants, markets, weeks = int(60 * k), int(400 * k), 60
    plant = 1 + np.arange(weeks * plants).reshape(weeks, plants)
    market = plant.size + 1 + np.arange(weeks * markets).reshape(weeks, markets)
    demand = rng.integers(0, 60, market.shape) * (2 + np.sin(np.arange(weeks) / 5))[:, None] // 2
    near = (np.arange(markets)[:, None] * plants // markets + np.arange(-2, 3)) % plants
    return np.r_[demand.sum(), np.zeros(plant.size), -demand.ravel()].astype(np.int64), [
        arcs(0, plant, rng.integers(120, 300, plants), rng.integers(500, 900, plant.shape)),
        arcs(plant[:-1], plant[1:], 1500, 15),
        arcs(plant[:, near], market[..., None], 200, rng.integers(20, 300, near.shape)),
        arcs(0, market, 200, 5000),
    ]


def reviewers(rng, k):
    """Three reviewers for each paper, by affinity, within each reviewer's load."""
    papers, people = int(10_000 * k), int(5000 * k)
    bids = (np.arange(papers)[:, None] // 2 + np.cumsum(rng.integers(1, 9, (papers, 30)), 1)) % people
    supply = np.r_[np.full(papers, 3), np.zeros(people, np.int64), -3 * papers]
    return supply, [arcs(np.arange(papers)[:, None], papers + bids, 1, rng.integers(1, 1000, bids.shape)), arcs(papers + np.arange(people), papers + people, 7, 0)]


if __name__ == "__main__":
    generate([unwrapping, tracking, production, reviewers], write, ".min")

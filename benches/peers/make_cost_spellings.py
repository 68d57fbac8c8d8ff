#!/usr/bin/env python3
"""Write thin networks and assignments in other forms: make_cost_spellings.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_cost_instances.py.
"""
import numpy as np
from generate import generate
from make_cost_instances import arcs, both_ways, write

WIDE = 10**8


def scattered(rng, n):
    levels = rng.integers(0, 50, n)
    return levels - rng.permutation(levels)


def ring(rng, k):
    """Stations round a lake even out their stocks."""
    at = np.arange(int(30_000 * k))
    return scattered(rng, at.size), [both_ways(at, np.roll(at, 1), WIDE, rng.integers(1, 100, at.size))]


def ladder(rng, k, is_closed=False):
    """Two tracks, with a narrow crossing at each station."""
    n = int(15_000 * k)
    at = np.arange(n if is_closed else n - 1)
    tracks = [both_ways(first + at, first + (at + 1) % n, WIDE, rng.integers(1, 100, at.size)) for first in (0, n)]
    crossings = both_ways(np.arange(n), n + np.arange(n), 3, rng.integers(1, 100, n))
    return np.r_[scattered(rng, n), scattered(rng, n)], [*tracks, crossings]


def closed_ladder(rng, k):
    """The same in a circle. No node has only two neighbours."""
    return ladder(rng, k, is_closed=True)


def stock(rng, k, plants=1):
    """Demand passes what can be made half way through, so much is made early and kept."""
    at = np.arange(int(30_000 * k))
    demand = plants * rng.integers(0, 40 // plants, at.size) + 70 * (at > at.size // 2)
    made = [arcs(at.size + plant, at, 70 // plants, rng.integers(50, 150, at.size)) for plant in range(plants)]
    return np.r_[-demand, np.full(plants, demand.sum() // plants)], [*made, arcs(at[:-1], at[1:], WIDE, 1)]


def two_plants(rng, k):
    """The same from two plants, which gives each day three neighbours."""
    return stock(rng, k, plants=2)


def isotonic(rng, k):
    """The rising curve that is nearest to noisy readings. Its values are the prices."""
    at = np.arange(int(30_000 * k))
    reading = at // 30 + rng.integers(0, 300, at.size)
    rising = arcs(at[:-1], at[1:], at.size, 0)
    return np.zeros(at.size + 1, np.int64), [rising, arcs(at.size, at, 1, -reading), arcs(at, at.size, 1, reading)]


def tariffs(rng, k):
    """A binary tree with a hub, with thirty tiers each way on every edge and amounts past 32 bits in all.

    Merging its nodes takes the most memory that it can.
    """
    at = np.arange(int(2048 * k))
    tails, heads = (ends.repeat(30) for ends in (np.r_[at[2:] // 2, 0 * at[1:]], np.r_[at[2:], at[1:]]))
    tiers = both_ways(tails, heads, rng.integers(10**6, 10**7, tails.size), rng.integers(1, 1000, tails.size))
    return 10**6 * scattered(rng, at.size), [tiers]


def offers(rng, k, shift):
    """Each row has eight, of which the first is for its own column."""
    n = int(30_000 * k)
    columns = np.c_[np.arange(n), rng.integers(0, n, (n, 7))]
    return n, arcs(np.arange(n)[:, None], n + columns, 1, rng.integers(0, 10_000, columns.shape) + shift)


def scores(rng, k):
    """An assignment in which some costs are below zero."""
    n, pairs = offers(rng, k, -2000)
    return np.repeat([1, -1], n), [pairs]


def penalties(rng, k):
    """An assignment from which each may stay out, at a price."""
    n, pairs = offers(rng, k, 0)
    stays = [arcs(np.arange(n), 2 * n, 1, 10**7), arcs(2 * n, n + np.arange(n), 1, 10**7)]
    return np.r_[np.repeat([1, -1], n), 0], [pairs, *stays]


def profits(rng, k):
    """The matching of most weight, as a circulation."""
    n, pairs = offers(rng, k, -10_000)
    ties = [arcs(2 * n, np.arange(n), 1, 0), arcs(n + np.arange(n), 2 * n + 1, 1, 0), arcs(2 * n + 1, 2 * n, n, 0)]
    return np.zeros(2 * n + 2, np.int64), [pairs, *ties]


if __name__ == "__main__":
    generate([ring, ladder, stock, isotonic, closed_ladder, two_plants, tariffs, scores, penalties, profits], write, ".min")

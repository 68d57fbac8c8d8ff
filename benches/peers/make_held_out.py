#!/usr/bin/env python3
"""Write the networks that judge a finished change: make_held_out.py OUT_DIR [--seed N] [--scale X] [NAME...]

Nothing is tuned on these. One that guides a change must leave this file. The conventions and the
packages needed are those of make_instances.py.
"""
import numpy as np
from generate import generate
from make_applications import HUGE, planar, shifted
from make_instances import arcs, both_ways, neighbours, with_terminals, write
from scipy import ndimage, spatial


def rounding(rng, k):
    """Rounding a sparse table so that its rows and columns keep their sums."""
    rows, columns, cells = int(60_000 * k), int(25_000 * k), int(900_000 * k)
    row, column, fraction = rng.integers(0, rows, cells), (columns * rng.random(cells) ** 2).astype(int), rng.random(cells)
    return with_terminals(np.r_[np.bincount(row, fraction, rows), -np.bincount(column, fraction, columns)], [arcs(row, rows + column, 1)])


def pores(rng, k):
    """The throughput of a porous rock from one face to the other."""
    side = int(80 * k ** (1 / 3))
    width = ndimage.gaussian_filter(rng.normal(size=(side,) * 3), 1.5).ravel()
    width = np.rint(30 * (width / width.std() + 0.2)).clip(0)
    ids, gain = np.arange(side**3).reshape((side,) * 3), np.zeros((side,) * 3)
    gain[0], gain[-1] = 1000, -1000
    a, b = map(np.concatenate, zip(*neighbours(ids)))
    throat = np.minimum(width[a], width[b])
    return with_terminals(gain, [both_ways(a[throat > 0], b[throat > 0], throat[throat > 0])])


def escape(rng, k):
    """Escape routing: wires from the pins of a chip to its edge, on three layers, with no two through one cell."""
    side = int(260 * k**0.5)
    ids = 2 * np.arange(3 * side * side).reshape(3, side, side)
    gain = np.zeros((*ids.shape, 2))
    gain[0, ..., 0] = rng.random((side, side)) < 10 / side
    gain[:, [0, -1], :, 1] = gain[:, :, [0, -1], 1] = -1
    a, b = map(np.concatenate, zip(*neighbours(ids)))
    cells = ids[rng.random(ids.shape) > 0.1]
    return with_terminals(gain, [arcs(cells, cells + 1, 1), arcs(np.r_[a, b] + 1, np.r_[b, a], 1)])


def adverts(rng, k):
    """Advertisers' budgets to the search terms that they bid on, and the terms to the pages that show them."""
    buyers, terms, pages = int(40_000 * k), int(120_000 * k), int(30_000 * k)
    buyer, term = (np.array([[buyers], [terms]]) * rng.random((2, 5 * terms)) ** 2.5).astype(int)
    shown = np.repeat(np.arange(terms), 3)
    gain = np.r_[np.exp(rng.normal(5, 1.5, buyers)), np.zeros(terms), -np.exp(rng.normal(5.5, 1.2, pages))]
    bids = arcs(buyer, buyers + term, 1 + np.exp(rng.normal(3.5, 1, buyer.size)))
    return with_terminals(gain, [bids, arcs(buyers + shown, buyers + terms + rng.integers(0, pages, shown.size), 120)])


def masts(rng, k):
    """Phones to the masts in range, and masts to the core over a planar backhaul."""
    towers, phones = int(15_000 * k), int(250_000 * k)
    sites, pairs = planar(rng, towers)
    crowd = (sites[rng.integers(0, towers, 400)][rng.integers(0, 400, phones)] + rng.normal(0, 0.02, (phones, 2))) % 1
    near = spatial.cKDTree(sites).query(crowd, 3)[1]
    gain = np.r_[np.where(rng.random(towers) < 0.05, -1600, 0), rng.integers(1, 9, phones)]
    return with_terminals(gain, [both_ways(*pairs.T, rng.integers(20, 300, len(pairs))), arcs(towers + np.arange(phones)[:, None], near, 5)])


def harvest(rng, k):
    """Which stands of a forest to cut by which year, when a stand needs its neighbour towards the road cut first."""
    side, years = int(160 * k**0.5), 12
    worth = ndimage.gaussian_filter(rng.normal(size=(side, side)), 3)
    gain = 40 * worth / worth.std() + rng.normal(0, 30, (years, side, side)) + np.linspace(-25, 15, years)[:, None, None]
    ids = np.arange(gain.size).reshape(gain.shape)
    return with_terminals(gain, [arcs(*shifted(ids, (1, 0, 0)), HUGE), arcs(*shifted(ids, (0, -1, 0)), HUGE), both_ways(*shifted(ids, (0, 0, 1)), 15)])


if __name__ == "__main__":
    generate([rounding, pores, escape, adverts, masts, harvest], write, ".max")

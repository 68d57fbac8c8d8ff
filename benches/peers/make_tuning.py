#!/usr/bin/env python3
"""Write further networks to tune on, beside those of the race: make_tuning.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_instances.py.
"""
import numpy as np
from generate import generate
from make_applications import HUGE, planar, power_law, shifted
from make_instances import arcs, both_ways, with_terminals, write
from scipy import ndimage


def league(rng, k):
    """Elimination in a league: the games that are left hand their wins to teams that can take only so many."""
    teams, games = int(20_000 * k), int(300_000 * k)
    home = rng.integers(0, teams, games)
    away = (home + rng.integers(1, 200, games)) % teams
    left = rng.integers(1, 6, games)
    room = rng.normal(left.sum() / teams, 10, teams).clip(1)
    return with_terminals(np.r_[left, -room], [arcs(np.arange(games)[:, None], games + np.c_[home, away], HUGE)])


def power(rng, k):
    """Load shedding in a meshed grid: a few plants, a load nearly everywhere, and lines of three ratings."""
    n = int(250_000 * k)
    pairs = planar(rng, n)[1]
    a, b = pairs[rng.random(len(pairs)) < 0.55].T
    gain = np.where(rng.random(n) < 0.004, rng.integers(500, 2000, n), -rng.integers(0, 11, n))
    return with_terminals(gain, [both_ways(a, b, rng.choice([60, 250, 900], a.size))])


def netlist(rng, k):
    """Bisection of a circuit, with each net expanded to a pair of nodes as Lawler does."""
    side = int(300 * k**0.5)
    cells = side * side
    net = np.repeat(np.arange(cells), 1 + rng.geometric(0.45, cells))
    y, x = (np.divmod(net, side) + np.rint(rng.standard_t(3, (2, net.size)) * 2).astype(int)).clip(0, side - 1)
    pins, gain = y * side + x, np.zeros(3 * cells)
    gain[: cells // 5], gain[cells - cells // 5 : cells] = 20, -20
    nets = cells + 2 * np.arange(cells)
    return with_terminals(gain, [arcs(nets, nets + 1, 1), arcs(pins, nets[net], HUGE), arcs(nets[net] + 1, pins, HUGE)])


def video(rng, k):
    """A moving object through the frames of a clip, with eight neighbours in a frame and one in the next."""
    shape = (12, int(120 * k**0.5), int(120 * k**0.5))
    field = ndimage.gaussian_filter(rng.normal(size=shape), (3, 9, 9))
    image = (field > 0) + rng.normal(0, 0.5, shape)
    ids, flat = np.arange(image.size).reshape(shape), image.ravel()
    pairs = [shifted(ids, step) for step in ((0, 0, 1), (0, 1, 0), (0, 1, 1), (0, 1, -1), (1, 0, 0))]
    return with_terminals(40 * (image - 0.5), [both_ways(a, b, 1 + np.rint(12 * np.exp(-((flat[a] - flat[b]) ** 2)))) for a, b in pairs])


def reservoirs(rng, k):
    """A river system over the seasons: rain, storage, releases downstream, and demands that peak in the dry months."""
    sites, weeks = int(600 * k), 500
    ids = np.arange(weeks * sites).reshape(weeks, sites)
    below = (np.arange(1, sites) - rng.geometric(0.2, sites - 1)).clip(0)
    season = np.sin(np.arange(weeks) * 2 * np.pi / 52)[:, None]
    gain = rng.normal(20 * season, 15, ids.shape)
    return with_terminals(gain, [arcs(ids[:-1], ids[1:], rng.integers(0, 600, sites)), arcs(ids[:-1, 1:], ids[1:, below], rng.integers(5, 80, sites - 1))])


def datacentre(rng, k):
    """A shuffle between the hosts of a three-tier Clos network with failed and loaded links."""
    pods, width = int(200 * k), 32
    tor = np.arange(pods * width).reshape(pods, width)
    spine, core, hosts = tor + tor.size, 2 * tor.size + np.arange(width * width).reshape(width, width), 20 * tor.size
    first_host = core.max() + 1
    links = [(tor[:, :, None], spine[:, None, :], 12), (spine[:, :, None], core[None], 8), (first_host + np.arange(hosts), np.arange(hosts) // 20, 30)]
    gain = np.r_[np.zeros(first_host), rng.normal(np.repeat(rng.normal(0, 8, pods), 20 * width), 10)]
    return with_terminals(gain, [both_ways(a, b, rng.integers(0, most, np.broadcast(a, b).shape)) for a, b, most in links])


def packages(rng, k):
    """Which features to ship, given the libraries that each depends on: a closure in a preferential DAG."""
    n = int(250_000 * k)
    tails = np.repeat(np.arange(1, n), rng.integers(1, 7, n - 1))
    heads = (tails * rng.random(tails.size) ** 0.3).astype(int)
    return with_terminals(rng.normal(-2, 50, n), [arcs(tails, heads, HUGE)])


def crews(rng, k):
    """The fewest aircraft for a timetable: an arrival may wait at its airport for any later departure."""
    flights, airports = int(200_000 * k), 300
    start, end = (airports * rng.random((2, flights)) ** 2).astype(int)
    leaves = rng.random(flights) * 60
    airport, time = np.r_[end, start], np.r_[leaves + rng.uniform(0.05, 0.4, flights), leaves]
    order = np.lexsort((time, airport))
    waits = airport[order[:-1]] == airport[order[1:]]
    return with_terminals(np.r_[np.ones(flights), -np.ones(flights)], [arcs(order[:-1][waits], order[1:][waits], HUGE)])


def trust(rng, k):
    """A trust metric: each account passes on a limited amount, from a few seeds to all who ask for one unit."""
    n = int(120_000 * k)
    a, b = power_law(rng, n, 5 * n)
    nodes, gain = 2 * np.arange(n), np.zeros((n, 2))
    gain[:, 0] = -1
    gain[np.argsort(-np.bincount(a, minlength=n))[:20], 0] = n // 20
    return with_terminals(gain, [arcs(nodes, nodes + 1, 2 * np.bincount(a, minlength=n)), arcs(2 * a + 1, 2 * b, HUGE)])


if __name__ == "__main__":
    generate([league, power, netlist, video, reservoirs, datacentre, packages, crews, trust], write, ".max")

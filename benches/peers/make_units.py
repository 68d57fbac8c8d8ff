#!/usr/bin/env python3
"""Write matchings and routes over time, where each unit needs a path of its own: make_units.py OUT_DIR [--seed N] [--scale X] [NAME...]

The conventions and the packages needed are those of make_instances.py.
"""
import numpy as np
from generate import generate
from make_applications import shifted
from make_instances import arcs, with_terminals, write
from scipy import spatial

STEPS = [(1, 0, 0), (1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1)]


def to_nearest(askers, givers, choices, need=1, stock=1):
    """Each asker may be served once by each of the givers nearest to it."""
    near = spatial.cKDTree(givers).query(askers, choices)[1]
    gain = np.r_[np.full(len(askers), need), np.full(len(givers), -stock)]
    return with_terminals(gain, [arcs(np.arange(len(askers))[:, None], len(askers) + near, 1)])


def robots(rng, k):
    """Robots cross a floor with obstacles, and no two are in one cell at a time."""
    side = int(50 * k ** (1 / 3))
    is_free, ids = rng.random((side, side)) > 0.15, np.arange(7 * side // 5 * side**2).reshape(-1, side, side)
    moves = (np.stack(shifted(ids, step)) for step in STEPS)
    tails, heads = np.concatenate([move[:, is_free.ravel()[move % side**2].all(0)] for move in moves], 1)
    gain, third = np.zeros((*ids.shape, 2)), side // 3
    gain[0, :, :third, 0], gain[-1, :, -third:, 1] = is_free[:, :third], -1.0 * is_free[:, -third:]
    return with_terminals(gain, [arcs(2 * ids[:, is_free], 2 * ids[:, is_free] + 1, 1), arcs(2 * tails + 1, 2 * heads, 1)])


def messages(rng, k):
    """Messages wait in small buffers, or go on one at a time to a place nearby."""
    places, times = int(5000 * k), 100
    ids, gain = np.arange(places * times).reshape(times, places), np.zeros((times, places))
    time, place = rng.integers(0, times - 1, ids.size), rng.integers(0, places, ids.size)
    nearby = (place + rng.integers(-places // 33, places // 33, ids.size)) % places
    gain[0, : places // 10], gain[-1, places // 4 : places // 3] = 20, -20
    return with_terminals(gain, [arcs(ids[:-1], ids[1:], 4), arcs(ids[time, place], ids[time + 1, nearby], 1)])


def fleet(rng, k):
    """Aircraft go to other airports on scheduled flights, with three stands at each."""
    airports, times, flights = 400, int(1000 * k), int(500_000 * k)
    ids, gain = np.arange(airports * times).reshape(airports, times), np.zeros((airports, times))
    share = np.arange(1, airports + 1) ** -0.6
    (origin, goal), time = rng.choice(airports, (2, flights), p=share / share.sum()), rng.integers(0, times - 20, flights)
    gain[:, 0] = np.ceil(6000 * share / share.sum())
    gain[:, -1] = -rng.permutation(gain[:, 0])
    return with_terminals(gain, [arcs(ids[:, :-1], ids[:, 1:], 3), arcs(ids[origin, time], ids[goal, time + rng.integers(3, 20, flights)], 1)])


def tracks(rng, k):
    """Disjoint tracks through the detections in each frame of a film."""
    objects, frames = 600, int(250 * k)
    paths = (rng.random((objects, 2)) + rng.normal(0, 0.01, (frames, objects, 2)).cumsum(0)).clip(0, 1)
    seen = [rng.permutation(points) + rng.normal(0, 0.01, points.shape) for points in paths]
    ids, gain = 2 * np.arange(frames * objects).reshape(frames, objects), np.zeros((frames, objects, 2))
    near = [ids[frame + 1][spatial.cKDTree(seen[frame + 1]).query(seen[frame], 5)[1]] for frame in range(frames - 1)]
    gain[0, :, 0], gain[-1, :, 1] = 1, -1
    return with_terminals(gain, [arcs(ids, ids + 1, 1), arcs(ids[:-1, :, None] + 1, np.stack(near), 1)])


def trips(rng, k):
    """The fewest vehicles for a day's trips: each may be followed by one that starts near its end, soon after."""
    count = int(100_000 * k)
    start = np.sort(rng.random(count)) * count / 3300
    return to_nearest(np.c_[rng.random((count, 2)), start + rng.uniform(0.27, 0.57, count)], np.c_[rng.random((count, 2)), start], 10)


def taxis(rng, k):
    """Riders to one of the six nearest taxis."""
    return to_nearest(*rng.random((2, int(150_000 * k), 2)), 6)


def reviewers(rng, k):
    """Three reviews for each paper, from the nearest by topic, who take six each."""
    count = int(30_000 * k)
    return to_nearest(rng.normal(size=(2 * count, 3)), rng.normal(0, 1.05, (count, 3)), 12, need=3, stock=6)


def cuckoo(rng, k):
    """Keys to one of two buckets of four, in a table that is all but full."""
    buckets = int(100_000 * k)
    keys = int(3.92 * buckets)
    return with_terminals(np.r_[np.ones(keys), np.full(buckets, -4)], [arcs(np.arange(keys)[:, None], keys + rng.integers(0, buckets, (keys, 2)), 1)])


if __name__ == "__main__":
    generate([robots, messages, fleet, tracks, trips, taxis, reviewers, cuckoo], write, ".max")

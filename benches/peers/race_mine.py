#!/usr/bin/env python3
"""Race the real mine against MineFlow: race_mine.py SOLVE bauxitemed.dat bauxite.max

MineFlow makes its own arcs, from the block values. The two take turns, and the median ratio counts.
"""
import statistics
import sys
import time
from argparse import Namespace

import numpy as np
from pymineflow import Pit
from race import time_solve

if __name__ == "__main__":
    solve, model, network = sys.argv[1:]
    values, turns = np.loadtxt(model, np.int64), []
    for _ in range(3):
        cut, ours = time_solve(Namespace(solve=solve, algorithm="auto"), network)
        start = time.perf_counter()
        worth = Pit(120, 120, 26, values, pattern="minsearch", slope_deg=45, n_benches=8).solve()[1]
        turns.append((ours, (time.perf_counter() - start) * 1e3))
        if worth != values[values > 0].sum() - cut:
            sys.exit("the solvers disagree")
    ours, theirs = (statistics.median(side) for side in zip(*turns))
    print(f"petflow {ours:.0f} ms, MineFlow {theirs:.0f} ms, ratio {statistics.median(a / b for a, b in turns):.2f}")

#!/usr/bin/env python3
"""Race the connectivity functions: cut_race.py MEASURE PEERS tree|global|directed|nodes FILE...

MEASURE is the built `measure` benchmark, PEERS the built cut_peers.cpp, and the files are those of
make_cut_graphs.py. The peer is LEMON's faster method, or igraph for `nodes`. A peer that is stopped
counts as having taken the time limit, so a ratio with `<` is an upper bound. Prints a Markdown table.
"""
import argparse
import statistics
import subprocess
import sys
from pathlib import Path

from race import output

METHODS = {"tree": ["tree"], "global": ["nagamochi", "hao"], "directed": ["directed"], "nodes": ["igraph"]}
IGRAPH = """
import igraph, sys, time
graph = igraph.Graph([tuple(map(int, line.split()[:2])) for line in list(open(sys.argv[1]))[1:]]).simplify()
start = time.perf_counter()
print(graph.vertex_connectivity(), (time.perf_counter() - start) * 1e3)
"""


def timed(*command, limit=None):
    """(milliseconds, value), with no value past the limit."""
    try:
        value, milliseconds = output(*command, limit=limit).split()
    except subprocess.TimeoutExpired:
        return limit * 1e3, None
    return float(milliseconds), int(value)


def race(args, file):
    program = [sys.executable, "-c", IGRAPH] if args.task == "nodes" else [args.peers]
    before = timed(args.measure, "cut", file, args.task)
    theirs, value = min((timed(*program, file, method, limit=args.limit) for method in METHODS[args.task]), key=lambda run: run[0])
    runs = [before, *(timed(args.measure, "cut", file, args.task) for _ in range(2))]
    if value not in (None, before[1]):
        sys.exit(f"{file}: the peer says {value}, and petflow {before[1]}")
    ours, (more, less) = statistics.median(run[0] for run in runs), ("> ", "< ") if value is None else ("", "")
    print(f"| {file.stem} | {ours:.1f} | {more}{theirs:.1f} | {less}{ours / theirs:.2g} |", flush=True)
    return ours / theirs


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for program in ("measure", "peers"):
        parser.add_argument(program, type=lambda path: Path(path).resolve())
    parser.add_argument("task", choices=METHODS)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--limit", type=float, default=30, help="the seconds after which a peer is stopped")
    args = parser.parse_args()
    print("| family | petflow, ms | peer, ms | ratio |\n|---|--:|--:|--:|")
    ratios = [race(args, file) for file in args.files]
    print(f"\ngeometric mean {statistics.geometric_mean(ratios):.2g}, worst {max(ratios):.2g}")

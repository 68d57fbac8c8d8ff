#!/usr/bin/env python3
"""Race all breakpoints against PyPI's pseudoflow: race_parametric.py MEASURE FILE...

The parameter is added to every source capacity, as in `measure parametric`. The peer's time is the one
that it reports for its solver, without reading the graph.
"""
import sys

import igraph
import numpy as np
import pseudoflow
from peers import read_dimacs
from race import output


def peer_milliseconds(file):
    nodes, source, sink, tails, heads, caps = read_dimacs(file)
    inner = np.setdiff1d(np.arange(nodes), [source, sink])
    gain = (np.bincount(heads, caps * (tails == source), nodes) - np.bincount(tails, caps * (heads == sink), nodes))[inner]
    # Its parameter starts from zero, so the sink arcs are raised until every breakpoint lies above that.
    lift, keep = np.abs(gain).max() + 1, (tails != source) & (heads != sink)
    ends = np.r_[np.c_[tails[keep], heads[keep]], np.c_[np.full_like(inner, source), inner], np.c_[inner, np.full_like(inner, sink)]]
    graph = igraph.Graph(nodes, ends.tolist(), directed=True)
    graph.es["constant"] = np.r_[caps[keep], 0 * gain, lift - gain].astype(float).tolist()
    graph.es["slope"] = np.r_[0 * caps[keep], 1 + 0 * gain, 0 * gain].astype(float).tolist()
    breakpoints, _, report = pseudoflow.hpf(graph, source, sink, const_cap="constant", mult_cap="slope", lambdaRange=[0.0, 2.0 * lift])
    return len(breakpoints) - 1, 1e3 * report["solveTime"]


if __name__ == "__main__":
    print("| family | breakpoints | the peer's | petflow, ms | peer, ms |\n|---|--:|--:|--:|--:|")
    for file in sys.argv[2:]:
        name, count, _, ours, _ = output(sys.argv[1], "parametric", file).splitlines()[2].strip("| ").split(" | ")
        found, theirs = peer_milliseconds(file)
        print(f"| {name} | {float(count):.0f} | {found} | {ours} | {theirs:.0f} |", flush=True)

#!/usr/bin/env python3
"""Race `solve --edits` against Boykov-Kolmogorov with reused trees: race_resolve.py SOLVE BK_RESOLVE FILE...

Each of 100 rounds redraws the capacities of some random terminal arcs, between zero and twice what
they were. The first solve is not counted. The two take turns, and the median ratio counts.
"""
import argparse
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROUNDS = 100
EDITS_A_ROUND = [1, 10, 100, 1000, 10_000]


def terminal_arcs(file):
    """The capacity of each arc at a terminal, by arc number."""
    records = [line.split() for line in file.read_text().splitlines()]
    ends = {record[2]: record[1] for record in records if record[:1] == ["n"]}
    arcs = enumerate((record for record in records if record[:1] == ["a"]), 1)
    return {number: int(cap) for number, (_, tail, head, cap) in arcs if (tail == ends["s"]) != (head == ends["t"])}


def script(arcs, edits):
    rng, numbers = random.Random(edits), list(arcs)
    one_round = lambda: "".join(f"u {arc} {rng.randint(0, 2 * arcs[arc])}\n" for arc in rng.sample(numbers, edits))
    return "".join(one_round() + "s\n" for _ in range(ROUNDS))


def run(*command):
    """The values, and the milliseconds of all rounds but the first solve."""
    text = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout
    return re.findall(r"^s (\d+)", text, re.M), sum(map(float, re.findall(r"^c solve_ms (\S+)", text, re.M)[1:]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solve", type=Path)
    parser.add_argument("bk_resolve", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--turns", type=int, default=5)
    args = parser.parse_args()
    print("| family | edits a round | petflow, µs a round | BK, µs a round | ratio |\n|---|--:|--:|--:|--:|")
    for file in args.files:
        arcs = terminal_arcs(file)
        for edits in EDITS_A_ROUND:
            with tempfile.NamedTemporaryFile("w") as edit_file:
                edit_file.write(script(arcs, edits))
                edit_file.flush()
                ours = [args.solve.resolve(), file, "--stats", "--edits", edit_file.name]
                turns = [(run(*ours), run(args.bk_resolve.resolve(), file, edit_file.name)) for _ in range(args.turns)]
            if any(ours[0] != theirs[0] for ours, theirs in turns):
                sys.exit(f"{file}: the solvers disagree")
            ours, theirs = (statistics.median(turn[side][1] for turn in turns) * 1e3 / ROUNDS for side in (0, 1))
            ratio = statistics.median(ours[1] / theirs[1] for ours, theirs in turns)
            print(f"| {file.stem} | {edits} | {ours:.1f} | {theirs:.1f} | {ratio:.2f} |", flush=True)

"""The command line of every generator whose families take a seed and a scale."""
import argparse
import sys
from pathlib import Path

import numpy as np


def generate(families, write, suffix, only_by_name=()):
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1.0)
    args = parser.parse_intermixed_args()
    args.out.mkdir(parents=True, exist_ok=True)
    for family in families:
        if family.__name__ in args.names or (not args.names and family not in only_by_name):
            write(args.out / f"{family.__name__}{suffix}", *family(np.random.default_rng(args.seed), args.scale))

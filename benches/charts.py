#!/usr/bin/env python3
"""Draw the charts of docs/ from the tables there, so that the two cannot differ. Needs matplotlib."""
from pathlib import Path

import matplotlib.pyplot as plt

DOCS = Path(__file__).resolve().parent.parent / "docs"
plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "petflow", "axes.spines.top": False, "axes.spines.right": False})


def table(page, heading):
    """The column titles and the rows of the first table that has this column."""
    lines = (DOCS / page).read_text().splitlines()
    start = next(number for number, line in enumerate(lines) if line.startswith("|") and f"| {heading} |" in line)
    end = next((number for number in range(start, len(lines)) if not lines[number].startswith("|")), len(lines))
    titles, _, *rows = ([cell.strip(" `") for cell in line.strip("|").split("|")] for line in lines[start:end])
    return titles, rows


def save(name):
    plt.tight_layout()
    plt.savefig(DOCS / name, metadata={"Date": None, "Creator": None})


def race():
    titles, rows = table("benchmarks.md", "fastest peer")
    ratios = sorted(((float(row[titles.index("ratio")]), row[0]) for row in rows if row[0] != "mean"), reverse=True)
    plt.figure(figsize=(7, 7))
    plt.bar_label(plt.barh([name for _, name in ratios], [ratio for ratio, _ in ratios], color="#3b6ea5"), fmt="%.2f", padding=3)
    plt.axvline(1, color="black", linestyle="--", linewidth=1)
    plt.xlabel("petflow's time over the fastest peer's (less is better)")
    save("race.svg")


def starts():
    titles, rows = table("paper.md", "time over `both`'s")
    plt.figure(figsize=(7, 3.6))
    width = 0.8 / len(rows)
    for number, (name, *ratios) in enumerate(rows):
        places = [start + (number - (len(rows) - 1) / 2) * width for start in range(len(ratios))]
        plt.bar_label(plt.bar(places, list(map(float, ratios)), width, label=name), fmt="%.1f", fontsize=8)
    plt.xticks(range(len(titles) - 1), titles[1:])
    plt.ylabel("time over that of the start \"both\"")
    plt.legend(frameon=False)
    save("starts.svg")


if __name__ == "__main__":
    race()
    starts()

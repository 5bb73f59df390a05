"""Time seqgen beside Normaliz on whole rows, check that they agree, and print ratios and peak memory.

Usage: python benchmarks/rows.py [LAST_K]    (default 10; 11 takes minutes)
"""

import json
import os
import re
import sys
import tempfile
from itertools import combinations
from pathlib import Path

from processes import SEQGEN, measure

from mining import fit

TARGETS = {6: 0.15, 8: 0.6, 9: 2, 10: 15}
"""In units of T, Normaliz's time for row k=6."""

COMPARED_TERMS = 60
COMMANDS = [
    "bfile e --n 1000",
    "bfile e --n 1000000",
    "bfile k=10 --n 1000",
    "bfile l=4 --n 200",
    "bfile l=6 --n 50",
    "count 10 10 10 10 10 10 10 10 10 10",
    "count 999999999999999999 888888888888888888 777777777777777777 666666666666666666",
    "formula 4 --fresh",
]


def normaliz(k, folder):
    """The cone of matrices whose degrees all equal the first coordinate, graded by it.

    The order of the coordinates matters to Normaliz. This is the fastest of four tried, by a factor of two.
    """
    cells = [(i, i) for i in range(k)] + list(combinations(range(k), 2))
    equations = ["-1 " + " ".join(str(cell.count(i)) for cell in cells) for i in range(k)]
    lines = [f"amb_space {len(cells) + 1}", f"equations {k}", *equations, "grading", "1" + " 0" * len(cells)]
    lines += ["HilbertSeries", "NoGradingDenom", f"expansion_degree {COMPARED_TERMS - 1}"]
    (folder / f"row{k}.in").write_text("\n".join(lines) + "\n")
    run = measure(["normaliz", "-b", "-x=2", folder / f"row{k}"], repeats=3)
    expansion = (folder / f"row{k}.out").read_text().split("Expansion of Hilbert series")[1].strip().split("\n\n")[0]
    return run, [int(value) for value in re.findall(r"^ *\d+: (\d+)$", expansion, re.MULTILINE)]


def main(last, folder):
    os.environ["SEQGEN_HOME"] = str(folder)
    for k in (4, 5, 6):
        unit, series = normaliz(k, folder)
        assert series == list(map(fit(f"k={k}", fresh=True), range(COMPARED_TERMS))), f"row {k} differs"
    print(f"Normaliz agrees on {COMPARED_TERMS} terms of rows 4, 5 and 6.")
    print(f"T = {unit.seconds:.2f} s, {unit.megabytes:.0f} MB\n")
    print("| `fit … --fresh` | Seconds | Of T | Target | MB |\n|---|---|---|---|---|")
    for k in range(6, last + 1):
        run = measure([SEQGEN, "fit", f"k={k}", "--fresh", "--json"], repeats=1 if k > 10 else 3)
        assert json.loads(run.output) == json.loads(json.dumps(fit(f"k={k}").to_json())), f"shipped row {k} differs"
        ratio, target = run.seconds / unit.seconds, TARGETS.get(k, "")
        print(f"| k={k} | {run.seconds:.2f} | {ratio:.2f} | {target} | {run.megabytes:.0f} |", flush=True)
    print("\n| Command | Seconds | Of T | MB |\n|---|---|---|---|")
    for command in COMMANDS:
        run = measure([SEQGEN, *command.split()], repeats=3)
        print(f"| `{command[:36]}` | {run.seconds:.2f} | {run.seconds / unit.seconds:.2f} | {run.megabytes:.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 10, Path(scratch))

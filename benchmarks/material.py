"""The OEIS files that the benchmarks measure on. They are not part of the project (see README.md here)."""

import argparse
import gzip
from pathlib import Path


def arguments(description, **numbers):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="the folder with stripped.gz, names.gz and the rest")
    for name, default in numbers.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    return parser.parse_args()


def rows(folder):
    """A-number to terms, for the whole dump."""
    with gzip.open(folder / "stripped.gz", "rt") as lines:
        return {line[:7]: [int(t) for t in line[8:].strip().split(",") if t] for line in lines if line[0] == "A"}

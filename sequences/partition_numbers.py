"""Rough partition numbers, which size the work of both large counters."""

import math
from functools import lru_cache

_EXACT_UP_TO = 400


@lru_cache(maxsize=512)
def _exact(rows: int) -> list[int]:
    numbers = [1] + [0] * _EXACT_UP_TO
    for part in range(1, rows + 1):
        for size in range(part, len(numbers)):
            numbers[size] += numbers[size - part]
    return numbers


def about_partitions(rows: int, size: int) -> float:
    """About how many partitions of ``size`` have at most ``rows`` rows, capped near 1e100.

    >>> about_partitions(3, 6)
    7.0
    """
    rows = min(rows, _EXACT_UP_TO)
    if size <= _EXACT_UP_TO:
        return float(_exact(rows)[size])
    centre = rows * (rows + 1) // 4
    growth = (rows - 1) * (math.log(size + centre) - math.log(_EXACT_UP_TO + centre))
    return _exact(rows)[-1] * math.exp(min(200, growth))

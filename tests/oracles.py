"""Slow, plain counts that share nothing with the product."""

from functools import cache
from itertools import product

from hypothesis import strategies as st

families = st.sampled_from(["loops", "loopless", "symmetric"])
WEIGHT = {"loops": 2, "loopless": 0, "symmetric": 1}


@cache
def brute(degrees, family="loops"):
    """Try every first row."""
    if not degrees:
        return 1
    if min(degrees) < 0:
        return 0
    first, *rest = degrees
    total = 0
    for row in product(*(range(min(first, degree) + 1) for degree in rest)):
        left = first - sum(row)
        if left == 0 or (left > 0 and WEIGHT[family] and left % WEIGHT[family] == 0):
            total += brute(tuple(sorted(d - r for d, r in zip(rest, row, strict=True))), family)
    return total


def polynomial(coefficients, x):
    from fractions import Fraction

    return sum(Fraction(c) * x**power for power, c in enumerate(coefficients))


def expand(numerator, denominator, length):
    """The series of a quotient whose denominator starts with 1."""
    values = []
    for n in range(length):
        own = int(numerator[n]) if n < len(numerator) else 0
        values.append(own - sum(int(c) * values[n - i] for i, c in enumerate(denominator[: n + 1]) if i))
    return values

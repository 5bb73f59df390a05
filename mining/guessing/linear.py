"""Rational generating functions: linear recurrences with constant coefficients, and quasi-polynomials."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from math import factorial
from typing import Any

from flint import fmpz_poly, nmod_poly

from mining.algebra import integers
from mining.guessing.evidence import MIN_SPARE, MIN_SPARE_FOR_PERIOD, is_digit_like, linear_is_convincing
from mining.guessing.modular import SCREENING_PRIME, lifted

MAX_PERIOD = 60
MAX_DEGREE = 60


@dataclass(frozen=True)
class Rational:
    """Σ values[i]·x^i = numerator/denominator as far as the terms go, with ``spare`` terms left to confirm it."""

    numerator: Any
    denominator: Any
    spare: int

    @property
    def exceptions(self) -> int:
        """How many terms come before the recurrence's own initial values."""
        return int(max(0, self.numerator.degree() + 1 - self.denominator.degree()))


def _confirmed(values: Sequence[int], denominator: Any, free: int) -> Rational | None:
    """Multiply out exactly. ``free`` of the denominator's coefficients were fitted to the terms."""
    numerator = fmpz_poly(list(values)).mul_low(denominator, len(values))
    spare = len(values) - max(numerator.length(), denominator.degree()) - free
    common = numerator.gcd(denominator)
    common *= common[0]  # ±1, as the denominator starts with 1
    found = Rational(numerator // common, denominator // common, spare)
    return found if linear_is_convincing(values, found.denominator.degree(), found.exceptions, spare) else None


def _pade_denominator(values: Sequence[int], p: int) -> list[int] | None:
    """Of all Padé approximants modulo p, the denominator of the one that leaves the most terms spare."""
    previous, remainder = nmod_poly([0] * len(values) + [1], p), nmod_poly([value % p for value in values], p)
    earlier, cofactor = nmod_poly([], p), nmod_poly([1], p)
    best, most = None, MIN_SPARE - 1
    while True:
        spare = len(values) - max(remainder.length(), cofactor.degree()) - cofactor.degree()
        if spare > most and cofactor[0] != 0:
            best, most = cofactor, spare
        if remainder.length() == 0 or len(values) - 2 * cofactor.degree() <= most:
            return None if best is None else [int(c / best[0]) for c in best.coeffs()]
        quotient, left = divmod(previous, remainder)
        previous, remainder, earlier, cofactor = remainder, left, cofactor, earlier - quotient * cofactor


def by_pade(values: Sequence[int]) -> Rational | None:
    """Any denominator. For an integer sequence it has integer coefficients (Fatou), which is required."""
    for vector in lifted(partial(_pade_denominator, values)):
        if vector[0] == 1 and (found := _confirmed(values, fmpz_poly(vector), len(vector) - 1)):
            return found
    return None


@cache
def _inverse_factorials() -> list[int]:
    return [pow(factorial(i), -1, SCREENING_PRIME) for i in range(MAX_DEGREE + MIN_SPARE)]


@cache
def _exponential() -> Any:
    return nmod_poly(_inverse_factorials(), SCREENING_PRIME)


def _least_vanishing_order(residues: Sequence[int], most: int) -> int | None:
    """The least a ≤ most for which the a-th differences end in MIN_SPARE zeros modulo the prime.

    That is so exactly if the last entries of the differences of orders a, a + 1, ... are 0, and one product
    of exponential generating functions gives those for every order.
    """
    weights = _inverse_factorials()[: most + MIN_SPARE]
    signed = [(-r if i % 2 else r) * w for i, (r, w) in enumerate(zip(reversed(residues), weights, strict=False))]
    last = nmod_poly(signed, SCREENING_PRIME).mul_low(_exponential(), len(weights))
    zeros = 0
    for order in range(len(weights)):
        zeros = 0 if last[order] else zeros + 1
        if zeros == MIN_SPARE:
            return order + 1 - MIN_SPARE
    return None


def longest_period(values: Sequence[int]) -> int:
    """The longest period that differences try. Digit-like terms would fit one by chance."""
    return 1 if is_digit_like(values) else min(MAX_PERIOD, len(values) - MIN_SPARE)


def _vanishing_differences(values: Sequence[int], budget: int) -> Iterator[tuple[int, int, int]]:
    """Each (period, b, a) for which (1 − x^period)^b·(1 − x)^a, of degree ≤ budget, kills the last terms mod p."""
    residues = [value % SCREENING_PRIME for value in values]
    for period in range(1, longest_period(values) + 1):
        current = residues
        for power in range(1, min(MAX_DEGREE + 1, budget // period) + 1 if period > 1 else 2):
            current = [b - a for a, b in zip(current, current[period:], strict=False)]
            extra = _least_vanishing_order(current, min(MAX_DEGREE, budget - period * power))
            if extra is not None:
                yield period, power, extra
                break


def by_differences(values: Sequence[int]) -> Rational | None:
    """Denominators (1 − x^period)^b·(1 − x)^a, which need about half the terms that a free one would."""
    candidates = sorted(_vanishing_differences(values, len(values) - MIN_SPARE), key=lambda c: c[0] * c[1] + c[2])
    best = None
    for period, power, extra in candidates:
        if best and len(values) - period * power - extra <= best.spare:
            break
        denominator = fmpz_poly([1, *[0] * (period - 1), -1]) ** power * fmpz_poly([1, -1]) ** extra
        found = _confirmed(values, denominator, int(period > 1))
        if (
            found
            and found.spare >= (MIN_SPARE_FOR_PERIOD if period > 1 else 0)
            and (not best or found.spare > best.spare)
        ):
            best = found
    return best


def find_rational(values: Sequence[int]) -> Rational | None:
    """The rational generating function with the most spare terms, if any is convincing."""
    general = by_pade(values)
    if general and general.spare >= len(values) // 2:
        return general
    return max(filter(None, (general, by_differences(values))), key=lambda found: found.spare, default=None)


def signature(found: Rational) -> list[int]:
    """The c_i of a(n) = Σ c_i·a(n−i)."""
    return [-c for c in integers(found.denominator)[1:]]

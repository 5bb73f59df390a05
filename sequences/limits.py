"""Estimates of work, and the limits past which it is refused."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from sequences.errors import InputError, LimitError

GB = 1e9


@dataclass(frozen=True)
class Cost:
    """Estimated seconds on one core and peak bytes. It chooses methods and never decides a term."""

    seconds: float = 0.0
    memory: float = 0.0


UNREACHABLE = Cost(math.inf, math.inf)
HOPELESS_SECONDS = 1e20
"""An estimate this large is not worth refining."""


def in_turn(costs: Iterable[Cost]) -> Cost:
    """The cost of doing one thing after another."""
    seconds = memory = 0.0
    for cost in costs:
        seconds, memory = seconds + cost.seconds, max(memory, cost.memory)
    return Cost(seconds, memory)


def duration(seconds: float) -> str:
    """A rough length of time, for people.

    >>> duration(7200)
    '2 hours'
    """
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds:.3g} s"


@dataclass(frozen=True)
class Limits:
    """The most estimated work that is accepted: seconds on one core, and gigabytes."""

    seconds: float = 3600.0
    gigabytes: float = 12.0

    def __post_init__(self) -> None:
        if not (self.seconds > 0 and self.gigabytes > 0):
            raise InputError("the limits on time and memory must be positive numbers")

    def allow(self, cost: Cost) -> bool:
        """Whether work of this cost is accepted."""
        return math.isfinite(cost.seconds) and cost.seconds <= self.seconds and cost.memory <= self.gigabytes * GB

    def rank(self, cost: Cost) -> tuple[bool, float]:
        """Least for the way to prefer: the fastest that is accepted, or else the fastest."""
        return not self.allow(cost), cost.seconds

    def check(self, cost: Cost, work: str) -> None:
        """Raise ``LimitError``, with the estimate and the flags that would admit it, if past a limit."""
        if self.allow(cost):
            return
        size = "1e+30 years or more"
        if cost.seconds < 3e37:
            size = f"{duration(cost.seconds)} and {cost.memory / GB:.3g} GB"
        passed = []
        if cost.seconds > self.seconds or math.isinf(cost.seconds):
            passed.append(f"{duration(self.seconds)} (raise it with --max-seconds)")
        if cost.memory > self.gigabytes * GB:
            passed.append(f"{self.gigabytes:g} GB (raise it with --max-memory)")
        raise LimitError(f"{work} would take an estimated {size}; the limit is {' and '.join(passed)}")


DEFAULT_LIMITS = Limits()

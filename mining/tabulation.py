"""The terms of any SPEC by the cheapest exact way: a closed form, counting, or a formula proved first."""

from collections.abc import Iterator
from contextlib import suppress

from sequences.errors import LimitError
from sequences.generation import SECONDS_PER_WRITTEN_TERM, counted_terms, counting_cost, index_range
from sequences.limits import DEFAULT_LIMITS, Cost, Limits, in_turn
from sequences.progress import Progress, silent
from sequences.spec import Spec, parse_spec_if_text

_NOT_WORTH_A_FIT_SECONDS = 0.02


def tabulation_cost(spec: Spec, indices: range, limits: Limits = DEFAULT_LIMITS) -> tuple[Cost, bool]:
    """The estimated cost of the cheapest way, and whether that is to prove a formula."""
    ways = [(counting_cost(spec, indices, False, limits), False)]
    if spec.kind in ("row", "line") and ways[0][0].seconds > _NOT_WORTH_A_FIT_SECONDS:
        from mining.fitting import fit_cost

        with suppress(LimitError):
            evaluating = Cost((indices.stop - indices.start) * SECONDS_PER_WRITTEN_TERM)
            ways.append((in_turn([fit_cost(spec, limits), evaluating]), True))
    return min(ways, key=lambda way: (not limits.allow(way[0]), way[0].seconds))


def terms(
    spec: Spec | str,
    last: int,
    family: str = "loops",
    *,
    first: int | None = None,
    fresh: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = silent,
) -> Iterator[int]:
    """a(first), ..., a(last), one at a time; ``first`` defaults to the offset.

    ``fresh`` counts every term, with no formula. Bad arguments and work past the limits are refused at once.

    >>> list(terms("e", 3))
    [1, 17, 138, 670]
    >>> list(terms("l=2", 5, "symmetric", first=3))
    [11, 56, 348]
    """
    spec = parse_spec_if_text(spec, family)
    indices = index_range(spec, first, last)
    if not fresh:
        cost, by_fit = tabulation_cost(spec, indices, limits)
        if by_fit:
            from mining.fitting import fit

            limits.check(cost, f"{spec.text} up to n = {last}")
            return map(fit(spec, limits=limits, progress=progress), indices)
    return counted_terms(spec, indices, fresh, limits, progress)

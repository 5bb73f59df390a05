"""Consecutive terms of a sequence."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Terms:
    """The values a(offset), a(offset + 1), ...; ``offset`` is None where the source does not give it.

    >>> Terms((1, 5, 15), offset=1).indices
    range(1, 4)
    """

    values: tuple[int, ...]
    offset: int | None = None

    @property
    def indices(self) -> range:
        """The n of each value, counted from 0 if the offset is unknown."""
        first = self.offset or 0
        return range(first, first + len(self.values))

"""How the libraries report on long work."""

from collections.abc import Callable

Progress = Callable[[str, float, float], None]
"""Called with what is being done, how much of it is done, and the total (0 if unknown)."""


def silent(label: str, done: float, total: float) -> None:
    """The default progress callback, which reports nothing."""

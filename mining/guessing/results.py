"""What the guessers take and return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from sequences.integers import to_decimal

MAX_PREDICTED_DIGITS = 100_000


@dataclass(frozen=True)
class Sample:
    """Terms name(offset), name(offset + 1), ..., and how many more to predict."""

    values: tuple[int, ...]
    offset: int
    predict: int
    name: str = "a"


@dataclass(frozen=True)
class Guess:
    """A conjecture that agrees with every given term from n = ``valid_from``.

    ``terms_used`` of the terms determine it and ``terms_spare`` more confirm it. ``next`` holds the terms
    that it predicts, and ``details`` other forms of it, such as ``gf`` and ``signature``.
    """

    kind: str
    formula: str
    valid_from: int
    terms_used: int
    terms_spare: int
    next: tuple[int, ...]
    details: Mapping[str, Any] = field(default_factory=dict, hash=False)

    status: ClassVar[str] = "conjectured"

    def to_json(self) -> dict[str, Any]:
        """What ``seqgen guess --json`` prints for it."""
        return {
            "kind": self.kind,
            "status": self.status,
            "formula": self.formula,
            "valid_from": self.valid_from,
            "terms_used": self.terms_used,
            "terms_spare": self.terms_spare,
            "next": [to_decimal(value) for value in self.next],
            **self.details,
        }


@dataclass(frozen=True)
class GuessReport:
    """The guesses, best first, and a description of each search that was made."""

    guesses: tuple[Guess, ...]
    terms: int
    offset: int
    searched: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        """What ``seqgen guess --json`` prints."""
        guesses = [guess.to_json() for guess in self.guesses]
        return {"offset": self.offset, "terms": self.terms, "guesses": guesses, "searched": list(self.searched)}


def too_long(value: int) -> bool:
    """Whether predictions should stop at this term."""
    return value.bit_length() > MAX_PREDICTED_DIGITS * 10 // 3

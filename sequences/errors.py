"""The exceptions of both libraries. Their messages are written for the user."""


class SeqgenError(Exception):
    """The root of every error that seqgen raises on purpose."""


class InputError(SeqgenError, ValueError):
    """An argument or a file cannot be used as it is."""


class LineError(InputError):
    """The cause is on one line of a file."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line, self.cause = line, cause

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}"


class LimitError(SeqgenError):
    """The work asked for is past a stated limit."""


class VerificationError(SeqgenError):
    """An exact count contradicts a formula that should have been proved."""


def shortened(text: str, width: int = 40) -> str:
    """Cut text to fit a message."""
    return text if len(text) <= width else text[: width - 3] + "..."


def excerpt(text: str, width: int = 40) -> str:
    """Quote foreign text for a message: short, and with control characters escaped.

    >>> print(excerpt("1234567890", 6))
    '123...'
    """
    return repr(shortened(text, width))

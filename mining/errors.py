"""The error that only mining raises."""

from sequences.errors import SeqgenError


class OeisError(SeqgenError):
    """The OEIS could not be reached, or its reply could not be understood."""

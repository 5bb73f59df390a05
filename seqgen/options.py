"""Options that several commands share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from sequences.families import FAMILIES
from sequences.limits import DEFAULT_LIMITS, Limits

family_option = click.option(
    "--family",
    type=click.Choice(FAMILIES, case_sensitive=False),
    default="loops",
    show_default=True,
    help="A diagonal entry counts twice (loops), is zero (loopless) or counts once (symmetric).",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
fresh_option = click.option("--fresh", is_flag=True, help="Ignore shipped formulas and cached counts.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(1, 1024), metavar="N", help="Processes to use.  [default: all cores]"
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run the work on this Dask scheduler (needs the dask extra)."
)


def limit_options(function: Callable[..., None]) -> Callable[..., None]:
    """Add ``--max-seconds`` and ``--max-memory``, which the command receives as ``limits``."""

    @click.option(
        "--max-seconds",
        type=float,
        default=DEFAULT_LIMITS.seconds,
        show_default=True,
        metavar="S",
        help="Refuse counting that is estimated to take longer on one core.",
    )
    @click.option(
        "--max-memory",
        type=float,
        default=DEFAULT_LIMITS.gigabytes,
        show_default=True,
        metavar="GB",
        help="Refuse counting that is estimated to need more memory.",
    )
    @wraps(function)
    def with_limits(max_seconds: float, max_memory: float, **arguments: Any) -> None:
        function(limits=Limits(max_seconds, max_memory), **arguments)

    return with_limits

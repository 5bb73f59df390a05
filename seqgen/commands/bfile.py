"""``seqgen bfile``."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path

import click

from mining.tabulation import terms
from seqgen.console import showing_progress
from seqgen.options import fresh_option, json_option, limit_options, output_format, spec_argument
from sequences.bfile import FORMATS, formatted
from sequences.generation import index_range
from sequences.limits import Limits
from sequences.progress import silent
from sequences.spec import Spec
from sequences.storage import writing

_FLUSH_EVERY_SECONDS = 0.1


@click.command("bfile")
@spec_argument
@click.option("--n", "-n", "last", type=int, required=True, metavar="N", help="The last index, inclusive.")
@click.option("--from", "first", type=int, metavar="M", help="The first index.  [default: the offset]")
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="FILE", help="Write here, once complete.")
@click.option("--format", "form", type=click.Choice(FORMATS), help="[default: bfile]")
@click.option("--no-header", is_flag=True, help="Leave out the comment, or the CSV header row.")
@json_option
@fresh_option
@limit_options
def command(
    spec: Spec,
    last: int,
    first: int | None,
    output: Path | None,
    form: str | None,
    no_header: bool,
    as_json: bool,
    fresh: bool,
    limits: Limits,
) -> None:
    """Write the terms of a sequence as an OEIS b-file.

    SPEC is a name (see `seqgen list`), a row k=6, a column l=4 or a line n,n,n+2,2n+4.
    """
    form = output_format(form, json=as_json) or "bfile"
    indices = index_range(spec, first, last)
    destination = nullcontext(sys.stdout) if output is None or str(output) == "-" else writing(output)
    with destination as stream, showing_progress() as shown:
        progress = silent if stream.isatty() else shown  # on a terminal the terms themselves show it

        def reported(values: Iterable[int]) -> Iterator[int]:
            flushed = time.monotonic()
            for done, value in enumerate(values, 1):
                yield value
                if (now := time.monotonic()) - flushed >= _FLUSH_EVERY_SECONDS:
                    flushed = now
                    stream.flush()
                    progress(f"Writing {spec.text}", done, len(indices))

        values = terms(spec, last, first=first, fresh=fresh, limits=limits, progress=progress)
        stream.writelines(formatted(spec, indices, reported(values), form, not no_header))

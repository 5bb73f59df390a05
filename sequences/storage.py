"""Where files live, and how they are replaced safely."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from sequences.errors import InputError


def home() -> Path:
    """The folder of the cache and the OEIS index: ``SEQGEN_HOME``, or the user's cache folder."""
    if chosen := os.environ.get("SEQGEN_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_cache_path("seqgen", appauthor=False)


def shipped(*parts: str) -> Path:
    """A path below ``data/``, which is inside this package in a wheel and beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "data"
    return (installed if installed.is_dir() else package.parent / "data").joinpath(*parts)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of ``path`` only if the block ends normally."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if path.exists() and not path.is_file():  # a device or a pipe is written to, never replaced
        yield path
        return
    target = path.resolve()
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    scratch = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        try:
            scratch.touch(exist_ok=False)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from error
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


@contextmanager
def writing(path: Path) -> Iterator[TextIO]:
    """Open ``path`` for UTF-8 text with LF line ends, replacing it only when complete."""
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as stream:
        yield stream

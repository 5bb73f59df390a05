"""Standard error for warnings and progress, standard output for JSON."""

import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from sequences.limits import duration
from sequences.progress import Progress

if TYPE_CHECKING:
    import rich.progress

_BAR_AFTER_SECONDS = 1.0
_LINE_EVERY_SECONDS = 10.0


def warn(message: str) -> None:
    """Print a warning on standard error."""
    click.echo(f"Warning: {message}", err=True)


def print_json(document: object) -> None:
    """Print one JSON document on standard output."""
    click.echo(_json_text(document, ""))


def _json_text(value: object, indent: str) -> str:
    """Indented JSON in which whatever fits on a line stays on one."""
    flat, inner = json.dumps(value), indent + "  "
    if len(flat) + len(indent) <= 100 or not isinstance(value, dict | list | tuple):
        return flat
    if isinstance(value, dict):
        items, ends = [f"{json.dumps(key)}: {_json_text(item, inner)}" for key, item in value.items()], "{}"
    else:
        items, ends = [_json_text(item, inner) for item in value], "[]"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{ends[1]}"


class _Reporter:
    """Stays silent during short work; then draws a bar on a terminal, or now and then a line in a log."""

    def __init__(self) -> None:
        self.started = self.label_started = self.last_line = time.monotonic()
        self.label, self.first_done = "", 0.0
        self.on_terminal = sys.stderr.isatty()
        self.bar: rich.progress.Progress | None = None

    def __call__(self, label: str, done: float, total: float) -> None:
        now = time.monotonic()
        if label != self.label:
            self.label, self.label_started, self.first_done = label, now, done
        if now - self.started < _BAR_AFTER_SECONDS:
            return
        left = ""
        if total > done > self.first_done + total / 50:
            seconds = (now - self.label_started) * (total - done) / (done - self.first_done)
            left = f"about {duration(round(seconds) or 1)} left"
        if self.on_terminal:
            self._draw(done, total, left)
        elif now - self.last_line >= _LINE_EVERY_SECONDS:
            self.last_line = now
            share = f"{done / total:.0%}" if total else f"{done:,.0f}"
            click.echo(f"{label}: {share}{', ' if left else ''}{left}", err=True)

    def _draw(self, done: float, total: float, left: str) -> None:
        if self.bar is None:
            from rich import console, progress

            self.bar = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.TimeElapsedColumn(),
                progress.TextColumn("{task.fields[left]}"),
                console=console.Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self.bar.add_task(self.label, total=None, left=left)
            self.bar.start()
        task = self.bar.task_ids[0]
        self.bar.update(task, description=self.label, completed=done, total=total or None, left=left)


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """Yield the progress callback to hand to a library call."""
    reporter = _Reporter()
    try:
        yield reporter
    finally:
        if reporter.bar is not None:
            reporter.bar.stop()

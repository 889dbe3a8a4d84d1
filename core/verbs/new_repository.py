"""Runs a verb on a repository that may not exist yet, and leaves no empty one behind if it fails."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ..progress import Progress, silent
from .source import Source

T = TypeVar("T")


def run_in_repository(path: Path, verb: Callable[..., T], *arguments: Any, progress: Progress = silent) -> T:
    """Calls `verb(source, *arguments, progress=…)`. A new repository gets its name only once it holds something."""
    if path.exists():
        with Source.open_as_is(path) as source:
            return verb(source, *arguments, progress=progress)
    discard_partial(path)
    try:
        with Source.create(_partial_path(path)) as source:
            result = verb(source, *arguments, progress=progress)
        _partial_path(path).rename(path)
    finally:
        discard_partial(path)
    return result


def discard_partial(path: Path) -> None:
    """Clears up after a `run_in_repository` whose process was killed."""
    partial = _partial_path(path)
    partial.unlink(missing_ok=True)
    Path(f"{partial}-journal").unlink(missing_ok=True)


def _partial_path(path: Path) -> Path:
    return path.with_name(f".{path.name}.partial")

"""The table of functions that merge two edits inside one statement.

The axioms that they are offered were paired by likeness, so they only say what taking both gives. Those that are
paired on evidence are merged by `detection.rewrites`.
"""

from __future__ import annotations

from collections.abc import Callable

from .conflicts import Combined, Rivals
from .inside.statements import join_statements
from .sides import Edits


def _join_lists(rivals: Rivals, _: Edits) -> Combined | None:
    joined = join_statements(rivals.base, rivals.ours, rivals.theirs)
    if joined is None:
        return None
    return Combined(joined, is_clean=False)


# Each returns None for statements that are not of its sort. The first that returns anything else decides.
STATEMENT_MERGERS: tuple[Callable[[Rivals, Edits], Combined | None], ...] = (_join_lists,)

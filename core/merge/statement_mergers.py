"""The table of functions that merge two edits inside one statement.

The axioms that they are offered were paired by likeness, so they only say what taking both gives. Those that are
paired on evidence are merged by `detection.rewrites`.
"""

from __future__ import annotations

from collections.abc import Callable

from .conflicts import Combined, Rivals
from .inside.statements import join_statements, takes_place_of
from .sides import Edits


def _annotate_replacement(rivals: Rivals, edits: Edits) -> Combined | None:
    """Where one side reworded a value and the other annotated it, the new value takes the annotations."""
    old = rivals.base
    if old is None or old not in (rivals.ours, rivals.theirs):
        return None
    if edits.base_forms[old] in (edits.ours.forms[old], edits.theirs.forms[old]):
        return None
    new = rivals.theirs if old == rivals.ours else rivals.ours
    if not takes_place_of(new, old):
        return None
    return Combined(frozenset({new}), is_clean=False)


def _join_lists(rivals: Rivals, _: Edits) -> Combined | None:
    if rivals.base in (rivals.ours, rivals.theirs):
        return None
    joined = join_statements(rivals.base, rivals.ours, rivals.theirs)
    if joined is None:
        return None
    return Combined(joined, is_clean=False)


# Each returns None for statements that are not of its sort. The first that returns anything else decides.
STATEMENT_MERGERS: tuple[Callable[[Rivals, Edits], Combined | None], ...] = (_annotate_replacement, _join_lists)

"""Adds, drops and replaces statements, with the preconditions that all primitives share."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...errors import EditError
from ...model.entity_statements import annotations_on, has_annotations_anywhere, with_annotations
from ...model.statement import Pair
from ...model.types import StatementText
from ..draft import Draft
from ..notation import ExactStatement

# As the new value of a change, this word leaves the old one.
UNCHANGED = "unchanged"

# Turns an argument of a step into the statements that it stands for.
Reader = Callable[[str], list[StatementText]]


def add_statements(draft: Draft, statements: Iterable[StatementText]) -> None:
    """Adds statements that must be new. One that has annotations may repeat an axiom that is there."""
    for statement in statements:
        if has_annotations_anywhere(statement):
            is_there = statement in draft.statements()
        else:
            is_there = bool(draft.variants(statement))
        if is_there:
            raise EditError(f"{draft.quoted(statement)} is there already")
        draft.add(statement)


def find_statements(draft: Draft, read: Reader, words: str) -> list[StatementText]:
    """Returns the draft's statements that an argument stands for. Words fit a statement with any annotations."""
    found = []
    for statement in read(words):
        matches = draft.variants(statement)
        if isinstance(words, ExactStatement):
            matches = [match for match in matches if match == statement]
        if not matches:
            raise EditError(f"{draft.quoted(statement)} is not there")
        found += matches
    return list(dict.fromkeys(found))


def drop_statements(draft: Draft, read: Reader, words: str) -> None:
    for statement in find_statements(draft, read, words):
        draft.remove(statement)


def change_statements(draft: Draft, read: Reader, old: str, new: str, *, read_new: Reader | None = None) -> None:
    """Replaces statements. A replacement that has no annotations of its own takes over theirs."""
    replaced = find_statements(draft, read, old)
    if new == UNCHANGED:
        return
    replacements = []
    if new:
        replacements = (read_new or read)(new)
    annotations: list[Pair] = []
    for statement in replaced:
        annotations += annotations_on(statement)
        draft.remove(statement)
    for statement in replacements:
        if annotations_on(statement):
            add_statements(draft, [statement])
        else:
            add_statements(draft, [with_annotations(statement, dict.fromkeys(annotations))])

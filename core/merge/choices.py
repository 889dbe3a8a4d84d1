"""Turns the words of a command or a program into choices."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import NotFoundError, OntotrailError
from .conflicts import Choice, ConflictKind, Take
from .three_way import Choices, Merge


def choice_named(word: str) -> Choice:
    name, _, text = word.partition("=")
    if name not in list(Take):
        raise OntotrailError(f"{word!r} is no choice; take {', '.join(Take)}")
    return Choice(Take(name), text)


def chosen(merge: Merge, wishes: Iterable[tuple[str, Choice]], made: Choices) -> dict[str, Choice]:
    """A wish is for an id, or for the open conflicts of a kind, or for `all` that are open."""
    wishes, choices = [(which.lstrip("#"), choice) for which, choice in wishes], dict(made)
    general, before = ("all", *ConflictKind), None
    # With a reasoner, one choice can bring the next conflict to light.
    while choices != before:
        before = dict(choices)
        merge.reconsider(choices)
        for which, choice in wishes:
            conflicts = merge.unsettled(choices) if which in general else merge.conflicts
            choices |= {each.id: choice for each in conflicts if which in ("all", each.kind, each.id)}
    for which, _ in wishes:
        if which not in general and all(conflict.id != which for conflict in merge.conflicts):
            raise NotFoundError(f"no conflict here has the id {which}")
    if choices != made:
        # So that a choice that cannot be carried out is refused before it is kept.
        merge.result(choices)
    return choices

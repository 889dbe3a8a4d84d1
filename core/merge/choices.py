"""Turns the words of a command or a program into choices."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import NotFoundError, OntotrailError
from ..syntax.charsets import text_of_file
from .conflicts import Choice, ConflictKind, Take
from .three_way import Choices, Merge

_ALL = "all"


class ChoiceRequest(NamedTuple):
    """A choice for the conflict with some id, for the open conflicts of some kind, or for `all` that are open."""

    selector: str
    choice: Choice

    @property
    def is_for_one(self) -> bool:
        return self.selector not in (_ALL, *ConflictKind)

    def selects(self, kind: ConflictKind) -> bool:
        """Tells whether it is for every open conflict of a kind."""
        return self.selector in (_ALL, kind)


def parse_request(selector: str, word: str, *, edit_is_file: bool = False) -> ChoiceRequest:
    """Reads a word such as `ours` or `renumber-theirs=IRI`. After `edit=` comes Turtle, or the name of its file."""
    if not isinstance(selector, str) or not isinstance(word, str):
        raise OntotrailError(f"a conflict and its choice are given as text, unlike {selector!r} and {word!r}")
    name, _, text = word.partition("=")
    if name not in list(Take):
        raise OntotrailError(f"{word!r} is no choice; take {', '.join(Take)}")
    if name == Take.EDIT and edit_is_file:
        if not text:
            raise OntotrailError("an edit needs its file, as in edit=FILE")
        text = text_of_file(Path(text))
    return ChoiceRequest(selector.lstrip("#"), Choice(Take(name), text))


def apply_requests(merge: Merge, requests: Sequence[ChoiceRequest], made: Choices) -> dict[str, Choice]:
    """Returns the choices that were made together with the requested ones, and brings the conflicts up to date."""
    choices = dict(made)
    before = None
    # With a reasoner, one choice can bring the next conflict to light.
    while choices != before:
        before = dict(choices)
        merge.reconsider(choices)
        for request in requests:
            _apply_request(merge, request, choices)
    require_known_ids(requests, {conflict.id for conflict in merge.conflicts})
    if choices != made:
        # This refuses a choice that cannot be carried out, before it is kept.
        merge.result(choices)
    return choices


def require_known_ids(requests: Sequence[ChoiceRequest], ids: Collection[str]) -> None:
    for request in requests:
        if request.is_for_one and request.selector not in ids:
            raise NotFoundError(f"no conflict here has the id {request.selector}")


def _apply_request(merge: Merge, request: ChoiceRequest, choices: dict[str, Choice]) -> None:
    for conflict in merge.conflicts:
        is_for_open_conflict = conflict.id not in choices and request.selects(conflict.kind)
        if is_for_open_conflict or request.selector == conflict.id:
            choices[conflict.id] = request.choice

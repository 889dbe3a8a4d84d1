"""Turns the words of a command or a program into requests for choices."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..errors import OntotrailError
from ..syntax.charsets import text_of_file
from .conflicts import Choice, ConflictKind, Take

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
    """Reads a word such as `ours` or `renumber-theirs=IRI`. An edit is followed by its text, or by its file."""
    if not isinstance(selector, str) or not isinstance(word, str):
        raise OntotrailError(f"a conflict and its choice are given as text, unlike {selector!r} and {word!r}")
    name, _, text = word.partition("=")
    if name not in list(Take):
        raise OntotrailError(f"{word!r} is no choice; take {', '.join(Take)}")
    if Take(name).is_edit and edit_is_file:
        if not text:
            raise OntotrailError(f"an edit needs its file, as in {name}=FILE")
        text = text_of_file(Path(text))
    return ChoiceRequest(selector.lstrip("#"), Choice(Take(name), text))

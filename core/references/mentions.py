"""A place where a document names an IRI, and how to name another there in the same manner."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

# Takes the value of an IRI, and gives the text that names it in one place, or None if that place cannot.
Respell = Callable[[str], str | None]


class Mention(NamedTuple):
    """The value of an IRI, and the characters of the document that spell it."""

    value: str
    start: int
    end: int
    respell: Respell
    # It belongs with an earlier one, as a closing tag does, and is not counted.
    is_repeat: bool = False


def in_same_manner(spelling: str, old: str, new: str) -> str:
    """Spells `new` with whatever stands for the start of `old` in `spelling`: a prefix, an entity or nothing.

    If the two IRIs do not share that start, `new` comes back whole. The caller must check how the result reads.
    """
    shared = 0
    while shared < min(len(spelling), len(old)) and spelling[-1 - shared] == old[-1 - shared]:
        shared += 1
    stem = old[: len(old) - shared]
    if not new.startswith(stem):
        return new
    return spelling[: len(spelling) - shared] + new.removeprefix(stem)


def prefixed_names(value: str, prefixes: Mapping[str, str]) -> Iterator[str]:
    """Yields every way to shorten an IRI by a prefix, the longest namespace first."""
    for prefix, namespace in sorted(prefixes.items(), key=lambda item: -len(item[1])):
        if namespace and value.startswith(namespace) and value != namespace:
            yield f"{prefix}:{value.removeprefix(namespace)}"


def first_meaning(value: str, spellings: Iterable[str], read: Callable[[str], str | None]) -> str | None:
    """Returns the first of some spellings that reads as the IRI."""
    for spelling in spellings:
        if read(spelling) == value:
            return spelling
    return None

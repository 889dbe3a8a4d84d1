"""Gives an entity another IRI."""

import re
from collections.abc import Callable, Mapping
from itertools import count

from ..model.substitution import substituted
from ..model.terms import local_name
from ..review.predicates import ALTERNATIVE_ID, REPLACEMENTS, SUGGESTIONS
from ..syntax.obo.terms import ID

_NUMBERED = re.compile(r"(.*?)(\d{1,18})>")
# OBO spells these references as the text of an id.
_BY_ID = {ID, ALTERNATIVE_ID, *REPLACEMENTS, *SUGGESTIONS}


def next_free(entity: str, is_taken: Callable[[str], bool]) -> str:
    match = _NUMBERED.fullmatch(entity)
    stem, digits = match.groups() if match else (f"{entity[:-1]}_", "1")
    candidates = (f"{stem}{number:0{len(digits)}}>" for number in count(int(digits) + 1))
    return next(candidate for candidate in candidates if not is_taken(candidate))


def id_text(entity: str) -> str:
    return f'"{local_name(entity).replace("_", ":", 1)}"'


def renamed(text: str, renames: Mapping[str, str]) -> str:
    """A statement with IRIs replaced, and with them the OBO ids that stand for them."""
    words = text.split(" ")
    if words[1] in _BY_ID and words[2][0] == '"':
        words[2] = next((id_text(new) for old, new in renames.items() if id_text(old) == words[2]), words[2])
        text = " ".join(words)
    if renames.keys().isdisjoint(words) and "^^" not in text:
        return text
    return substituted(text, lambda term: renames.get(term, term))

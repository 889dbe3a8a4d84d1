"""Identifiers as tables, lists and literals have them: a whole IRI, `HP:0000118`, `HP_0000118` or `schema:Person`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping

from ..model import vocabulary as v
from ..model.namespaces import namespace_of
from ..model.terms import iri, iri_value
from ..model.types import Iri, as_iri
from ..syntax.obo.terms import Identifiers as OboIdentifiers
from ..syntax.obo.terms import is_url
from .mentions import prefixed_names

IDENTIFIER = re.compile(r"(?:[^\W\d][\w.-]*)?:[^\s:]\S*|[A-Za-z][A-Za-z0-9]*_[A-Za-z]*\d\w*")
_IN_TEXT = re.compile(r"(?<![\w.-])[A-Za-z][\w.-]*+(?::[\w/#%:.~-]*\w)?")
_OBO_SPACE = re.compile(re.escape(f"<{v.obo.iri}") + r"[A-Za-z][A-Za-z0-9]*_(?!.*#)")
_OBO = OboIdentifiers("", {})


def id_space(term: Iri) -> str:
    """Returns what the IRIs of one vocabulary share: its namespace, or in OBO the start up to the number."""
    if match := _OBO_SPACE.match(term):
        return match[0]
    return namespace_of(term)


def words_like_identifiers(text: str) -> Iterator[re.Match[str]]:
    """Yields the words of a running text that could name a term."""
    for word in _IN_TEXT.finditer(text):
        if ":" in word[0] or "_" in word[0]:
            yield word


class Identifiers:
    """Reads identifiers by the prefixes of some releases, the most telling first."""

    def __init__(self, *prefixes: Mapping[str, str]) -> None:
        self._tables = [dict(table) for table in (*prefixes, v.COMMON_PREFIXES)]

    def after(self, prefixes: Mapping[str, str]) -> Identifiers:
        """Returns identifiers for which some more prefixes come first."""
        return Identifiers(prefixes, *self._tables)

    def meanings(self, name: str) -> list[Iri]:
        """Returns the IRIs that an identifier may stand for. Two releases can give one prefix different namespaces."""
        if name.startswith("<"):
            return [as_iri(name)]
        if is_url(name):
            return [iri(name)]
        prefix, colon, local = name.partition(":")
        if not colon:
            return [iri(v.obo.iri + name)]
        values = [table[prefix] + local for table in self._tables if prefix in table]
        values += [_OBO.iri(name), name]
        return list(map(iri, dict.fromkeys(values)))

    def meaning(self, name: str, is_known: Callable[[Iri], object]) -> Iri:
        """Returns the first meaning that is a known term, or else the likeliest."""
        meanings = self.meanings(name)
        return next(filter(is_known, meanings), meanings[0])

    def respell(self, name: str, old: Iri, new: Iri) -> str:
        """Spells `new` as `name` spells `old`, or else as briefly as it can be read again."""
        value = iri_value(new)
        if name == iri_value(old):
            return value
        spellings = [_OBO.id(value)] if value.startswith(v.obo.iri) else []
        for table in self._tables:
            spellings += prefixed_names(value, table)
        if ":" not in name:
            spellings.insert(0, value.removeprefix(v.obo.iri))
        else:
            prefix = name.partition(":")[0]
            spellings.sort(key=lambda spelling: not spelling.startswith(f"{prefix}:"))
        for spelling in spellings:
            if IDENTIFIER.fullmatch(spelling) and self.meanings(spelling)[0] == new:
                return spelling
        return value

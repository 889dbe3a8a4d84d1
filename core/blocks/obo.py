"""OBO's blocks are its stanzas. The header is one too, since most edits of it leave the others' meaning alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..model import vocabulary as v
from ..model.terms import iri, iri_value, local_name
from ..model.types import Iri
from ..syntax.obo import terms as t
from ..syntax.obo.clauses import unescape
from ..syntax.obo.reader import OboReader, Setting
from ..syntax.obo.stanzas import stanzas_of
from .dialect import Dialect, Span
from .spellings import DoubtError, Spelling, last_word, spellings_of

if TYPE_CHECKING:
    from .document import Document

_HEADING = rb"\[(?:Term|Typedef|Instance)\]\n"


def _hints() -> dict[Iri, list[bytes]]:
    hints = {term: [f"\n{tag}:".encode()] for tag, term in t.TAG_PROPERTIES.items()}
    for scope, term in t.SCOPES.items():
        hints[term] = [f'" {scope} '.encode()]
    for term in (v.DEPRECATED, t.REPLACED_BY, t.OBSOLESCENCE_REASON):
        hints.setdefault(term, []).append(b"\nalt_id:")
    hints[t.XREF].append(b"\ndef:")
    return hints


_HINTS = _hints()


class OboDialect(Dialect):
    boundary = re.compile(rb"\n(?=%b)" % _HEADING)
    opening = re.compile(_HEADING)
    label = None
    unnamed = (v.UNINTERPRETED, t.TERMS_MERGED, t.REVERSIBLE_CHAIN)
    derived_types = (*Dialect.derived_types, v.owl("AnnotationProperty"))
    plain_line = re.compile(
        rb"(?:(?:is_a|relationship|intersection_of|subset|name|namespace|def|comment|synonym|xref|property_value"
        rb"|created_by|creation_date|is_obsolete|replaced_by|consider):|(?:alt_)?id:(?P<subject>[^\n{]*+))[^\n{]*+\n"
    )

    def __init__(self, text: bytes, base: str) -> None:
        super().__init__(b"", b"", base)

    def is_whole(self, text: bytes, start: int, end: int) -> bool:
        return True

    def context(self, document: Document) -> list[Span]:
        spans = {document.block_at(0)}
        spans.update(map(document.block_at, document.find_all(b"Typedef")))
        return sorted(spans)

    def _setting_of(self, document: Document) -> Setting:
        text = b"".join(document.text[start:end] for start, end in document.context)
        return OboReader(text.decode(), self.base).setting

    def settle(self, document: Document) -> None:
        self._setting = self._setting_of(document)
        self._identifiers = t.Identifiers(self._setting.ontology_name, self._setting.idspaces)
        self._identifiers.shorthands = self._setting.shorthands
        self._shorthands = [(self._term(id_), id_) for id_ in self._setting.shorthands]

    def _term(self, id_: str) -> Iri:
        return iri(self._identifiers.iri(id_))

    def check_change(self, old: Document, new: Document, before: bytes, after: bytes) -> None:
        touches_context = b"Typedef" in before + after or not (self.opening.match(before) and self.opening.match(after))
        if touches_context and self._setting_of(new) != self._setting:
            raise DoubtError("the header or a [Typedef] gives the terms a new meaning")

    def spellings(self, entity: Iri) -> list[Spelling]:
        namespaces = [*v.STANDARD_PREFIXES.items(), *self._setting.idspaces.items()]
        word, *others = spellings_of(entity, namespaces, bases=(), empty_references=())
        # An identifier's colon becomes "_", or "#_" if there is an underscore after it.
        found = [word._replace(text=word.text.removeprefix(b"_")), *others]
        if not found[0].text:
            raise DoubtError(f"{entity} cannot be searched for")
        prefix, underscore, local = word.text.rpartition(b"_")
        if underscore and prefix and iri_value(entity).startswith(v.obo.iri):
            found.append(word._replace(text=prefix + b":" + local))
        for term, id_ in self._shorthands:
            if term == entity:
                start, end = last_word(id_)
                found.append(Spelling(id_[start:end].encode()))
        return found

    def gathered(self, blocks: bytes) -> Iterator[Iri]:
        """A term's intersection_of clauses make one axiom, even across stanzas with the same id."""
        if b"intersection_of" in blocks or b"union_of" in blocks:
            for stanza in stanzas_of(f"ontology:\n{blocks.decode()}", []):
                if stanza.id and (stanza.values("intersection_of") or stanza.values("union_of")):
                    yield self._term(unescape(stanza.id))

    def hints(self, entity: Iri) -> list[bytes] | None:
        if entity in _HINTS:
            return _HINTS[entity]
        if entity in t.oio:
            name = local_name(entity)
            return [f"\n{name}:".encode(), f"{name}=".encode()]
        return None

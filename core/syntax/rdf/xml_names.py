"""The XML names that stand for IRIs in RDF/XML."""

import re
from collections.abc import Mapping

from ...model import vocabulary as v
from ...model.terms import iri_value
from ...model.types import Iri
from ..abbreviator import Abbreviator
from ..xml_text import can_hold

# These have a meaning in the syntax itself, so no class or property can go by them.
SYNTAX_TERMS = v.rdf.terms(
    "RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID"
)
_NAME_AT_END = re.compile(r"[^\W\d][\w.-]*\Z")


class ElementNames:
    """Names elements by a document's prefixes, and adds to `prefixes` where none fits."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._abbreviator = Abbreviator(prefixes)
        self.prefixes = dict(self._abbreviator.prefixes)
        self._known: dict[Iri, str | None] = {}

    def name(self, term: Iri) -> str | None:
        """Returns the name of the element for a class or property, or None if XML cannot spell one."""
        if term not in self._known:
            self._known[term] = self._new_name(term)
        return self._known[term]

    def _new_name(self, term: Iri) -> str | None:
        if term in SYNTAX_TERMS:
            return None
        if short := self._abbreviator.short(term):
            return short.removeprefix(":")
        iri = iri_value(term)
        local = _NAME_AT_END.search(iri)
        if not local or " " in iri or not can_hold(iri):
            return None
        namespace = iri[: local.start()]
        prefix = self._prefix_for(namespace)
        self.prefixes[prefix] = namespace
        return f"{prefix}:{local[0]}".removeprefix(":")

    def _prefix_for(self, namespace: str) -> str:
        """Prefers one that is declared, then a well-known one, and last makes one up."""
        for prefix, declared in reversed(self.prefixes.items()):
            if declared == namespace:
                return prefix
        for prefix, common in reversed(list(v.COMMON_PREFIXES.items())):
            if common == namespace and prefix not in self.prefixes:
                return prefix
        number = 1
        while f"ns{number}" in self.prefixes:
            number += 1
        return f"ns{number}"

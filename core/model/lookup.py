"""From the names that people type to entities, and back."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from difflib import get_close_matches

from ..errors import AmbiguousNameError, NotFoundError
from ..lazy import lazy
from ..phrases import listed
from . import vocabulary as v
from .axioms import is_reserved
from .facts import KIND, LABEL, Hierarchy, Kind
from .names import Prefixes
from .ontology import Ontology
from .statement import mentioned
from .terms import iri, iri_value, literal_parts, local_name, split_iri

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://|urn:|mailto:|tag:")
_OBO_ID = re.compile(r"([A-Z][A-Za-z0-9]*):(\d\w*)")
_PLAIN_WORD = re.compile(r"[^\W\d][\w-]*(?::[\w-]+)?")
_DATATYPES = """string boolean decimal integer int long short byte float double date time dateTime dateTimeStamp
    duration anyURI gYear nonNegativeInteger positiveInteger negativeInteger nonPositiveInteger token language"""
_BUILT_IN = {
    local_name(term): term
    for term in (v.THING, v.NOTHING, *v.BUILT_IN_ANNOTATIONS, *v.BUILT_IN_DATATYPES, *v.xsd.terms(_DATATYPES))
}
# Manchester syntax would not take these as names.
_KEYWORDS = {"some", "only", "min", "max", "exactly", "value", "Self", "and", "or", "not", "that", "inverse", "o"}


class Lookup:
    """A name is an IRI, a prefixed name, an unambiguous local name or a label."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology
        self._namespaces = v.COMMON_PREFIXES | dict(ontology.prefixes)
        self._prefixes = Prefixes(ontology.prefixes)

    @lazy
    def _by_local(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for entity in {entity for role in (KIND, Hierarchy.CLASSES) for entity, _ in self.ontology.facts(role)}:
            found[local_name(entity)].add(entity)
        return found

    @lazy
    def _by_label(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for entity, value in self.ontology.facts(LABEL):
            found[literal_parts(value[1:]).text].add(entity)
        return found

    def learn(self, entity: str) -> None:
        """Of an entity that was added or changed since."""
        self._by_local[local_name(entity)].add(entity)
        vars(self).pop("_by_label", None)

    def spelled_out(self, name: str) -> str | None:
        """The IRI, if the name gives it whole."""
        if name[:1] == "<" and name[-1:] == ">":
            return iri(name[1:-1])
        prefix, colon, local = name.partition(":")
        if colon and prefix in self._namespaces and not local.startswith("//"):
            return iri(self._namespaces[prefix] + local)
        if match := _OBO_ID.fullmatch(name):
            return v.obo(f"{match[1]}_{match[2]}")
        return iri(name) if _ABSOLUTE.match(name) else None

    def _is_described(self, entity: str) -> bool:
        return self.ontology.describes(entity) or bool(self.ontology.kinds(entity))

    def holds(self, entity: str) -> bool:
        """Whether the ontology or its imports describe or use it."""
        if self._is_described(entity) or is_reserved(entity) or entity in v.xsd:
            return True
        return any(entity in text for text in self.ontology.statements())

    def _used_as(self, local: str) -> set[str]:
        texts = (text for text in self.ontology.statements() if f"{local}>" in text)
        return {
            term for text in texts for term in mentioned(text) if local_name(term) == local and not is_reserved(term)
        }

    def find(self, name: str) -> str | None:
        if (whole := self.spelled_out(name)) and self.holds(whole):
            return whole
        is_quoted = len(name) > 2 and name[0] == name[-1] == "'"
        word = name[1:-1] if is_quoted else name.removeprefix("#")
        for table in ("_by_label", "_by_local")[:: 1 if is_quoted else -1]:
            if found := set(filter(self._is_described, getattr(self, table).get(word, ()))):
                break
        found = found or ({_BUILT_IN[word]} if word in _BUILT_IN else self._used_as(word) if word else set())
        if len(found) > 1:
            choices = listed(sorted(map(self._prefixes.shorten, found)))
            raise AmbiguousNameError(f"{name!r} names {len(found)} entities: {choices}")
        return next(iter(found), None)

    def __call__(self, name: str) -> str:
        if found := self.find(name):
            return found
        known = [word for word in self._by_local if word[:1].lower() == name[:1].lower() and word != name]
        hint = "".join(f"; did you mean {word!r}?" for word in get_close_matches(name, known, 1, 0.8))
        raise NotFoundError(f"no entity is called {name!r}{hint}")

    @lazy
    def namespace(self) -> str:
        """Where a new entity goes: with most of the others."""
        ontology, headers = self.ontology, self.ontology.headers()
        own = (e for e, kind in ontology.facts(KIND) if kind != Kind.ONTOLOGY and ontology.describes(e))
        counts = Counter(split_iri(iri_value(entity))[0] for entity in own if not is_reserved(entity))
        if (
            (default := ontology.prefixes.get(""))
            and not is_reserved(f"<{default}x>")
            and (counts[default] or not counts)
        ):
            return default
        home = iri_value(headers[0]) if headers else v.DEFAULT_BASE
        home += "" if home.endswith(("#", "/")) else "#"
        return home if counts[home] or not counts else min(counts, key=lambda each: (-counts[each], each))

    def spelling(self, entity: str) -> str:
        """The most readable name that finds it again."""
        label, short = self.ontology.label(entity) or "", self._prefixes.shorten(entity)
        local, by_local = local_name(entity), self._by_local
        if self._by_label.get(label) == {entity} and not re.search(r"""['"\\\n]""", label) and label not in ("", local):
            return f"'{label}'"
        if _PLAIN_WORD.fullmatch(local) and local not in _KEYWORDS and by_local.get(local) == {entity}:
            return local
        return short if _PLAIN_WORD.fullmatch(short) and self.spelled_out(short) == entity else f"<{iri_value(entity)}>"

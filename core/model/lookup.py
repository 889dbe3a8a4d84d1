"""From the names that people type to entities, and back."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

from ..errors import AmbiguousNameError, NotFoundError
from ..lazy import lazy
from ..phrases import listed
from . import vocabulary as v
from .accessors import has_datatype, mentions
from .axioms import is_reserved
from .facts import KIND, LABEL, Hierarchy, Kind
from .names import Prefixes
from .ontology import Ontology
from .searches import iris_with_local_name
from .terms import iri, iri_value, literal_parts, local_name, split_iri
from .types import Iri

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://|urn:|mailto:|tag:")
_OBO_ID = re.compile(r"([A-Z][A-Za-z0-9]*):(\d\w*)")
_PLAIN_WORD = re.compile(r"[^\W\d][\w-]*(?::[\w-]+)?")
_UNQUOTABLE = re.compile(r"""['"\\\n]""")
_DATATYPES = """string boolean decimal integer int long short byte float double date time dateTime dateTimeStamp
    duration anyURI gYear nonNegativeInteger positiveInteger negativeInteger nonPositiveInteger token language"""
_BUILT_IN = {
    local_name(term): term
    for term in (v.THING, v.NOTHING, *v.BUILT_IN_ANNOTATIONS, *v.BUILT_IN_DATATYPES, *v.xsd.terms(_DATATYPES))
}
# Manchester syntax would not take these as names.
_KEYWORDS = {"some", "only", "min", "max", "exactly", "value", "Self", "and", "or", "not", "that", "inverse", "o"}


class Lookup:
    """Finds entities by name. A name is an IRI, a prefixed name, an unambiguous local name or a label."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology
        self._namespaces = v.COMMON_PREFIXES | dict(ontology.prefixes)
        self._prefixes = Prefixes(ontology.prefixes)
        self._learnt: set[Iri] = set()

    @lazy
    def _by_local(self) -> dict[str, set[Iri]]:
        found = defaultdict(set)
        for entity in self.ontology.entities_with(KIND, Hierarchy.CLASSES) | self._learnt:
            found[local_name(entity)].add(entity)
        return found

    @lazy
    def _by_label(self) -> dict[str, set[Iri]]:
        found = defaultdict(set)
        labels: Iterable[tuple[Iri, Any]] = self.ontology.facts(LABEL)
        for entity, value in labels:
            found[literal_parts(value[1:]).text].add(entity)
        return found

    def learn(self, entity: Iri) -> None:
        """Takes note of an entity that has been added or changed."""
        self._learnt.add(entity)
        if "_by_local" in vars(self):
            self._by_local[local_name(entity)].add(entity)
        # Its old label is unknown, so that table is made again when next needed.
        vars(self).pop("_by_label", None)

    def spelled_out(self, name: str) -> Iri | None:
        """Returns the IRI if the name gives it whole, whether the ontology holds it or not."""
        if name[:1] == "<" and name[-1:] == ">":
            return iri(name[1:-1])
        prefix, colon, local = name.partition(":")
        if colon and prefix in self._namespaces and not local.startswith("//"):
            return iri(self._namespaces[prefix] + local)
        if match := _OBO_ID.fullmatch(name):
            return v.obo(f"{match[1]}_{match[2]}")
        if _ABSOLUTE.match(name):
            return iri(name)
        return None

    def _is_described(self, entity: Iri) -> bool:
        return self.ontology.describes(entity) or bool(self.ontology.kinds(entity))

    def holds(self, entity: Iri) -> bool:
        """Tells whether the entity is built in, or the ontology or its imports describe or use it."""
        if self._is_described(entity) or is_reserved(entity) or entity in v.xsd:
            return True
        for text in self.ontology.statements_naming([entity]):
            if entity in text and (mentions(text, entity) or has_datatype(text, entity)):
                return True
        return False

    def _used_as(self, local: str) -> set[Iri]:
        """Returns the IRIs with this local name that any statement uses."""
        used = iris_with_local_name(self.ontology.statements(), local)
        return {term for term in used if not is_reserved(term)}

    def _described_by_label(self, word: str) -> set[Iri]:
        return set(filter(self._is_described, self._by_label.get(word, ())))

    def _described_by_local_name(self, word: str) -> set[Iri]:
        return set(filter(self._is_described, self._by_local.get(word, ())))

    def _candidates(self, name: str) -> set[Iri]:
        """Takes a name in single quotes as a label first, and any other as a local name first."""
        if len(name) > 2 and name[0] == name[-1] == "'":
            word = name[1:-1]
            found = self._described_by_label(word) or self._described_by_local_name(word)
        else:
            word = name.removeprefix("#")
            found = self._described_by_local_name(word) or self._described_by_label(word)
        if found or not word:
            return found
        if word in _BUILT_IN:
            return {_BUILT_IN[word]}
        return self._used_as(word)

    def find(self, name: str) -> Iri | None:
        """Returns the entity with this name, or None. Raises AmbiguousNameError if several have it."""
        if (whole := self.spelled_out(name)) and self.holds(whole):
            return whole
        found = self._candidates(name)
        if len(found) > 1:
            choices = listed(sorted(map(self._prefixes.shorten, found)))
            raise AmbiguousNameError(f"{name!r} names {len(found)} entities: {choices}")
        return next(iter(found), None)

    def __call__(self, name: str) -> Iri:
        """Returns the entity with this name, or raises an error that suggests a similar one."""
        if found := self.find(name):
            return found
        unquoted = name.strip("'")
        message = f"no entity is called {unquoted!r}"
        same_initial = [word for word in self._by_local if word[:1].lower() == name[:1].lower() and word != name]
        if similar := get_close_matches(name, same_initial, n=1, cutoff=0.8):
            message += f"; did you mean {similar[0]!r}?"
        raise NotFoundError(message)

    @lazy
    def namespace(self) -> str:
        """Where a new entity goes: the default or the ontology's own namespace if in use, else the commonest."""
        counts = self._namespace_counts()
        default = self.ontology.prefixes.get("")
        if default and not is_reserved(iri(f"{default}x")) and (counts[default] or not counts):
            return default
        home = v.DEFAULT_BASE
        if headers := self.ontology.headers():
            home = iri_value(headers[0])
        if not home.endswith(("#", "/")):
            home += "#"
        if counts[home] or not counts:
            return home
        return min(counts, key=lambda namespace: (-counts[namespace], namespace))

    def _namespace_counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for entity, kind in self.ontology.facts(KIND):
            if kind != Kind.ONTOLOGY and self.ontology.describes(entity) and not is_reserved(entity):
                namespace, _ = split_iri(iri_value(entity))
                counts[namespace] += 1
        return counts

    def spelling(self, entity: Iri) -> str:
        """Returns the most readable name that finds the entity again."""
        label = self.ontology.label(entity)
        local = local_name(entity)
        if label and label != local and self._by_label.get(label) == {entity} and not _UNQUOTABLE.search(label):
            return f"'{label}'"
        if _PLAIN_WORD.fullmatch(local) and local not in _KEYWORDS and self._by_local.get(local) == {entity}:
            return local
        prefixed = self._prefixes.shorten(entity)
        if _PLAIN_WORD.fullmatch(prefixed) and self.spelled_out(prefixed) == entity:
            return prefixed
        return f"<{iri_value(entity)}>"

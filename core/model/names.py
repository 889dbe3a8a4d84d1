"""What to call an IRI on screen."""

import re
from collections import Counter
from collections.abc import Mapping
from enum import StrEnum

from ..errors import AmbiguousNameError, NotFoundError
from ..lazy import lazy
from ..phrases import listed
from . import vocabulary as v
from .facts import GROUP_NAMES, KIND, LABEL, Hierarchy
from .ontology import Ontology, best_label
from .terms import iri, iri_value, local_name
from .types import Iri

_OBO_ID = re.compile(re.escape(v.obo.iri) + r"([A-Za-z][A-Za-z0-9]*)_([A-Za-z0-9]+)")
_LOCAL_NAME = re.compile(r"[^/#\s]*")
_NUMBERED = re.compile(r"\d{3}|\d$|\d[A-Za-z]{1,6}\d")
_WORD = re.compile(r"[A-Z]?[a-z]{2,}|[A-Z]{4,}(?![a-z])")
_VOWEL = re.compile("[aeiouy]", re.IGNORECASE)
_LEAST_SHARE_OF_WORDS = 0.6
# Control characters would drive a terminal, and the window uses them to mark styles.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
# Files often use these without importing their labels.
_FAMILIAR = {
    v.obo("IAO_0000115"): "definition",
    v.obo("IAO_0100001"): "term replaced by",
    v.obo("IAO_0000231"): "has obsolescence reason",
    v.obo("IAO_0000227"): "terms merged",
    v.obo("IAO_0000233"): "term tracker item",
}


class NameStyle(StrEnum):
    """Whether an entity is shown by its label, its prefixed name or its whole IRI."""

    LABEL = "label"
    PREFIXED = "prefixed"
    IRI = "iri"


def _control_picture(match: re.Match[str]) -> str:
    code = ord(match[0])
    if code < 0x20:
        # Unicode has a visible symbol for each of these.
        return chr(0x2400 + code)
    return f"\\u{code:04X}"


def printable(text: str) -> str:
    """Replaces control characters, other than tabs and line breaks, with visible ones."""
    if text.isprintable():
        return text
    return _CONTROLS.sub(_control_picture, text)


def one_line(text: str) -> str:
    """Makes text printable, with each run of white space as one space."""
    return printable(" ".join(text.split()))


def is_readable(name: str) -> bool:
    """Tells a local name that is made of words, as `IceCream`, from a code, as `GO_0001234`, `Q42` or a hash."""
    if _NUMBERED.search(name):
        return False
    in_words = sum(len(word) for word in _WORD.findall(name) if _VOWEL.search(word))
    return in_words > _LEAST_SHARE_OF_WORDS * sum(character.isalnum() for character in name)


def obo_namespace(value: str) -> str | None:
    """Returns the start that all the IRIs of one OBO id space share, or None for any other IRI."""
    if match := _OBO_ID.fullmatch(value):
        return value[: match.start(2)]
    return None


class Prefixes:
    """Shortens IRIs by the longest namespace that fits."""

    def __init__(self, *sources: Mapping[str, str]) -> None:
        by_namespace: dict[str, str] = {}
        for prefixes in (*sources, v.COMMON_PREFIXES):
            # A named prefix says more than the empty one.
            for prefix, namespace in sorted(prefixes.items(), key=lambda item: not item[0]):
                if namespace and prefix not in by_namespace.values():
                    by_namespace.setdefault(namespace, prefix)
        self._namespaces = sorted(by_namespace.items(), key=lambda item: -len(item[0]))

    def shorten(self, term: Iri) -> str:
        value = iri_value(term)
        if match := _OBO_ID.fullmatch(value):
            return f"{match[1]}:{match[2]}"
        for namespace, prefix in self._namespaces:
            if value.startswith(namespace) and _LOCAL_NAME.fullmatch(value, len(namespace)):
                return printable(f"{prefix}:{value[len(namespace) :]}")
        return printable(f"<{value}>")


class Names:
    """Names entities by the first of several ontologies that has a label for them."""

    def __init__(self, *ontologies: Ontology, style: NameStyle = NameStyle.LABEL, language: str = "en") -> None:
        self.style = style
        self._ontologies = ontologies
        self._language = language
        self._prefixes = Prefixes(*(ontology.prefixes for ontology in ontologies))
        self._known: dict[Iri, str] = {}
        # A group of statements has no identifier to show.
        self._shortened: dict[Iri, str] = dict.fromkeys(GROUP_NAMES, "")

    def __call__(self, entity: Iri) -> str:
        name = self._known.get(entity)
        if name is None:
            name = self._known[entity] = self._choose(entity)
        return name

    def label(self, entity: Iri) -> str | None:
        label = one_line(best_label(self._ontologies, entity, self._language) or "")
        return label or GROUP_NAMES.get(entity) or _FAMILIAR.get(entity)

    def shown_label(self, entity: Iri) -> str | None:
        """Returns the label to call an entity by, or None if its local name serves better.

        That is one in the chosen language, or else one in none. One in another language only beats a mere code.
        """
        if label := one_line(best_label(self._ontologies, entity, self._language, allows_foreign=False) or ""):
            return label
        if entity in GROUP_NAMES or not is_readable(local_name(entity)):
            return self.label(entity)
        return None

    def prefixed(self, entity: Iri) -> str:
        if entity not in self._shortened:
            self._shortened[entity] = self._prefixes.shorten(entity)
        return self._shortened[entity]

    def variable(self, term: Iri) -> str | None:
        """Names a variable of rules, in full if another has its local name. Returns None for any other IRI."""
        return self._variables.get(term)

    @lazy
    def _variables(self) -> dict[Iri, str]:
        variables: set[Iri] = set()
        for ontology in self._ontologies:
            variables |= ontology.rule_variables()
        uses = Counter(map(local_name, variables))
        names = {}
        for variable in variables:
            name = local_name(variable)
            names[variable] = f"?{printable(name) if uses[name] == 1 else self.prefixed(variable)}"
        return names

    def _is_described(self, entity: Iri) -> bool:
        return any(ontology.describes(entity) for ontology in self._ontologies)

    def entity_called(self, name: str) -> Iri:
        """Returns the entity with this IRI, prefixed name, label or local name, tried in that order."""
        exact = iri(name.strip("<>"))
        if self._is_described(exact):
            return exact
        known: set[Iri] = set()
        for ontology in self._ontologies:
            known |= ontology.entities_with(KIND, LABEL, *Hierarchy)
        wanted = name.casefold()
        for naming in (self.prefixed, self.label, local_name):
            found = sorted(entity for entity in known if (naming(entity) or "").casefold() == wanted)
            if len(found) == 1:
                return found[0]
            if found:
                choices = listed([self.prefixed(entity) for entity in found])
                raise AmbiguousNameError(f"{name!r} names {len(found)} entities: {choices}")
        raise NotFoundError(f"no entity is called {name!r}")

    def is_identified_by(self, entity: Iri, text: str) -> bool:
        """Tells whether lower-case text is part of the entity's local name or prefixed name, or is its IRI."""
        term = entity.casefold()
        # A quick test that turns away most entities.
        if text.rpartition(":")[2].rstrip(">") not in term:
            return False
        if "/" in text or "#" in text:
            return text in term
        if ":" in text:
            return text in self.prefixed(entity).casefold()
        return text in local_name(entity).casefold()

    def _choose(self, entity: Iri) -> str:
        if entity in GROUP_NAMES:
            return GROUP_NAMES[entity]
        if self.style is NameStyle.IRI:
            return printable(f"<{iri_value(entity)}>")
        if self.style is NameStyle.PREFIXED or entity in v.xsd:
            return self.prefixed(entity)
        if label := self.shown_label(entity):
            return label
        prefixed = self.prefixed(entity)
        if _OBO_ID.fullmatch(entity[1:-1]) or entity in (v.THING, v.NOTHING):
            return prefixed
        # A web page or a version IRI is only recognisable whole.
        has_prefix = prefixed[0] != "<"
        has_fragment = "#" in entity[:-2]
        if not (has_prefix or has_fragment or self._is_described(entity)):
            return prefixed
        return printable(local_name(entity))

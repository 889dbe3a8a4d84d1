"""Services from OWL-S profiles and from UDDI's business services."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..errors import NotFoundError, OntotrailError, ReadError
from ..model import vocabulary as v
from ..model.expansion import expand
from ..model.terms import is_blank, is_iri, lexical
from ..model.types import Iri, Term
from ..syntax.reading import Reading
from ..syntax.xml_tree import XmlTree
from .publisher import Publisher
from .records import NewRating, NewService
from .vocabulary import plain_text, word_of

# OWL-S has two ways to give a named value. For each, the properties of the parameter, its name and its value.
_PARAMETER_WORDS = (
    ("qualityrating", "ratingname", "rating"),
    ("serviceparameter", "serviceparametername", "sparameter"),
)


class _Description(NamedTuple):
    """What a document says about one service."""

    # It has the category to fall back on.
    service: NewService
    # Texts that may name its category, the likeliest first.
    categories: list[str]
    ratings: list[NewRating]


def import_profiles(reading: Reading, file: str, publisher: Publisher, defaults: NewService) -> list[str]:
    """Publishes each OWL-S profile, and returns notes on what was left out."""
    document = _ProfileDocument(reading, publisher.registry.taxonomy.attributes)
    profiles = document.profiles()
    if not profiles:
        raise ReadError("it holds no OWL-S profile", file=file)
    notes = []
    for profile in profiles:
        description = document.describe(profile, defaults)
        try:
            notes += _publish(publisher, description)
        except OntotrailError as error:
            name = _text_of(profile) or description.service.name
            raise ReadError(f"in the profile {name}: {error}. Nothing was imported.", file=file) from None
    return notes


def import_uddi(tree: XmlTree, publisher: Publisher, defaults: NewService) -> list[str]:
    """Publishes each business service, and returns notes on what was left out."""
    owners = {}
    for entity in tree.root.iter("businessEntity"):
        for element in entity.iter("businessService"):
            owners[element] = entity
    defaults = defaults._replace(registry=defaults.registry or tree.root.get("operator", ""))

    notes = []
    for element in tree.root.iter("businessService"):
        description = _describe_business_service(element, owners.get(element), publisher, defaults)
        try:
            notes += _publish(publisher, description)
        except OntotrailError as error:
            raise tree.error(element, f"{error}. Nothing was imported.") from None
    return notes


class _ProfileDocument:
    """A document's triples, with predicates known by their word, so that every release of OWL-S reads alike."""

    def __init__(self, reading: Reading, attributes: Iterable[Iri]) -> None:
        self._attributes = {word_of(attribute): attribute for attribute in attributes}
        self._triples: dict[Term, dict[str, list[Term]]] = defaultdict(lambda: defaultdict(list))
        for subject, predicate, value, _ in expand(sorted(reading.statements)):
            word = word_of(predicate)
            self._triples[subject][word].append(value)
            if word == "presents":
                self._triples[value]["presentedby"].append(subject)

    def profiles(self) -> list[Term]:
        found = []
        for node in self._triples:
            if self._values(node, "servicename", "presentedby") or "Profile" in self._texts(node, "type"):
                found.append(node)
        return found

    def describe(self, profile: Term, defaults: NewService) -> _Description:
        name = self._first_text(profile, "servicename", "label")
        key = self._first_text(profile, "servicekey") or self._iri_of_service(profile) or name
        service = defaults._replace(key=key, provider=self._provider(profile), name=name)
        return _Description(service, self._categories(profile), self._ratings(profile))

    def _values(self, node: Term, *words: str) -> list[Term]:
        values: list[Term] = []
        for word in words:
            values.extend(self._triples.get(node, {}).get(word, ()))
        return values

    def _texts(self, node: Term, *words: str) -> list[str]:
        return list(map(_text_of, self._values(node, *words)))

    def _first_text(self, node: Term, *words: str) -> str:
        return next(iter(self._texts(node, *words)), "")

    def _iri_of_service(self, profile: Term) -> str:
        for node in (*self._values(profile, "presentedby"), profile):
            if is_iri(node):
                return lexical(node).removeprefix(v.DEFAULT_BASE)
        return ""

    def _provider(self, profile: Term) -> str:
        contacts = self._values(profile, "contactinformation", "providedby")
        if not contacts:
            return ""
        return self._first_text(contacts[0], "name") or _text_of(contacts[0])

    def _categories(self, profile: Term) -> list[str]:
        texts = []
        for category in self._values(profile, "servicecategory"):
            texts += self._texts(category, "value", "categoryname", "code")
            texts.append(_text_of(category))
        texts += [text for text in self._texts(profile, "serviceclassification", "type") if text != "Profile"]
        return texts

    def _ratings(self, profile: Term) -> list[NewRating]:
        ratings = []
        for word, values in self._triples[profile].items():
            if word in self._attributes:
                for value in values:
                    ratings.append(self._rating(self._attributes[word], value))
        for parameter_word, name_word, value_word in _PARAMETER_WORDS:
            for parameter in self._values(profile, parameter_word):
                name = self._first_text(parameter, name_word, "type")
                for value in self._values(parameter, value_word):
                    ratings.append(self._rating(name, value))
        return ratings

    def _rating(self, attribute: str, node: Term) -> NewRating:
        unit = self._first_text(node, "unit")
        if value := self._first_text(node, "value"):
            return NewRating(attribute, value, unit)
        if is_iri(node):
            return NewRating(attribute, _text_of(node), unit, iri=node)
        return NewRating(attribute, _text_of(node), unit)


def _text_of(term: Term) -> str:
    return "" if is_blank(term) else plain_text(term)


def _describe_business_service(
    element: Element, owner: Element | None, publisher: Publisher, defaults: NewService
) -> _Description:
    provider = ""
    registry = defaults.registry
    if owner is not None:
        provider = _name_of(owner)
        registry = registry or owner.findtext("discoveryURLs/discoveryURL") or ""
    service = defaults._replace(
        key=element.get("serviceKey", ""),
        registry=registry,
        provider=provider or element.get("businessKey", ""),
        name=_name_of(element),
    )
    description = _Description(service, categories=[], ratings=[])
    for reference in element.iter("keyedReference"):
        name = reference.get("keyName", "")
        value = reference.get("keyValue", "")
        description.categories.extend((value, name))
        if _first_found(publisher.registry.taxonomy.attribute, [name]):
            description.ratings.append(NewRating(name, value))
    return description


def _name_of(element: Element) -> str:
    return " ".join((element.findtext("name") or "").split())


def _publish(publisher: Publisher, description: _Description) -> list[str]:
    taxonomy = publisher.registry.taxonomy
    new = description.service
    category = _first_found(taxonomy.category, description.categories) or new.category
    if not category:
        raise OntotrailError(f"the service {new.name or new.key!r} names no category of the ontology; give one for it")
    service = publisher.publish(new._replace(category=category))
    notes = []
    for rating in description.ratings:
        if _first_found(taxonomy.attribute, [rating.attribute]):
            publisher.rate(service, rating._replace(submitter=new.provider), unless_current=True)
        else:
            notes.append(f"{rating.attribute!r} of {service.title} is no attribute of the ontology, and was left out")
    return notes


def _first_found(find: Callable[[str], Iri], names: Iterable[str]) -> Iri | None:
    for name in filter(None, names):
        try:
            return find(name)
        except NotFoundError:
            continue
    return None

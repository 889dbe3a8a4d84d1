"""Services from OWL-S profiles and from UDDI's business services."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from xml.etree.ElementTree import Element

from ..errors import NotFoundError, OntotrailError, ReadError
from ..model import vocabulary as v
from ..model.expansion import expand
from ..model.terms import is_iri, lexical, local_name
from ..syntax.reading import Reading
from ..syntax.xml_tree import XmlTree
from .publisher import NewRating, NewService, Publisher
from .vocabulary import word_of

_PARAMETERS = (("qualityrating", "ratingname", "rating"), ("serviceparameter", "serviceparametername", "sparameter"))


def _first(find: Callable[[str], str], names: Iterable[str]) -> str | None:
    for name in filter(None, names):
        with suppress(NotFoundError):
            return find(name)
    return None


def _take(publisher: Publisher, new: NewService, categories: list[str], ratings: list[NewRating]) -> list[str]:
    """`new` has the category to fall back on."""
    taxonomy, notes = publisher.registry.taxonomy, []
    category = _first(taxonomy.category, categories) or new.category
    if not category:
        raise OntotrailError(f"the service {new.name or new.key!r} names no category of the ontology; give one for it")
    service = publisher.publish(new._replace(category=category))
    for rating in ratings:
        if _first(taxonomy.attribute, [rating.attribute]):
            publisher.rate(service, rating._replace(submitter=new.provider), unless_current=True)
        else:
            notes.append(f"{rating.attribute!r} of {service.title} is no attribute of the ontology, and was left out")
    return notes


def take_profiles(reading: Reading, file: str, publisher: Publisher, defaults: NewService) -> list[str]:
    said: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value, _ in expand(sorted(reading.statements)):
        said[subject][word_of(predicate)].append(value)
        if word_of(predicate) == "presents":
            said[value]["presentedby"].append(subject)

    def plain(term: str) -> str:
        return local_name(term) if is_iri(term) else lexical(term).strip() if term[0] == '"' else ""

    def texts(node: str, *words: str) -> list[str]:
        return [plain(value) for word in words for value in said[node][word]]

    def rating(name: str, node: str) -> NewRating:
        value, unit = (next(iter(texts(node, word)), "") for word in ("value", "unit"))
        return NewRating(name, value or plain(node), unit, iri=node if is_iri(node) and not value else None)

    attributes, notes = {word_of(each): each for each in publisher.registry.taxonomy.attributes}, []
    profiles = [
        node
        for node in list(said)
        if said[node]["servicename"] or said[node]["presentedby"] or "Profile" in texts(node, "type")
    ]
    if not profiles:
        raise ReadError("it holds no OWL-S profile", file=file)
    for node in profiles:
        own = said[node]
        named = [each for each in (*own["presentedby"], node) if is_iri(each)]
        name = next(iter(texts(node, "servicename", "label")), "")
        key = next(iter(texts(node, "servicekey")), "") or (
            lexical(named[0]).removeprefix(v.DEFAULT_BASE) if named else name
        )
        contacts = (
            text
            for each in own["contactinformation"] + own["providedby"]
            for text in (*texts(each, "name"), plain(each))
        )
        categories = [
            text
            for each in own["servicecategory"]
            for text in (*texts(each, "value", "categoryname", "code"), plain(each))
        ]
        categories += [each for each in texts(node, "serviceclassification", "type") if each != "Profile"]
        ratings = [rating(attributes[word], value) for word in list(own) if word in attributes for value in own[word]]
        for holder, naming, valuing in _PARAMETERS:
            ratings += [
                rating((texts(each, naming, "type") or [""])[0], value)
                for each in own[holder]
                for value in said[each][valuing]
            ]
        try:
            notes += _take(
                publisher, defaults._replace(key=key, provider=next(contacts, ""), name=name), categories, ratings
            )
        except OntotrailError as error:
            raise ReadError(
                f"in the profile {plain(node) or name}: {error}. Nothing was imported.", file=file
            ) from None
    return notes


def take_uddi(tree: XmlTree, publisher: Publisher, defaults: NewService) -> list[str]:
    def name_of(element: Element) -> str:
        return " ".join((element.findtext("name") or "").split())

    owners = {
        service: entity for entity in tree.root.iter("businessEntity") for service in entity.iter("businessService")
    }
    taxonomy, notes = publisher.registry.taxonomy, []
    for element in tree.root.iter("businessService"):
        owner = owners.get(element)
        provider = (name_of(owner) if owner is not None else "") or element.get("businessKey", "")
        discovered = owner.findtext("discoveryURLs/discoveryURL") if owner is not None else None
        registry = defaults.registry or tree.root.get("operator") or discovered or ""
        pairs = [(each.get("keyName", ""), each.get("keyValue", "")) for each in element.iter("keyedReference")]
        ratings = [NewRating(name, value) for name, value in pairs if _first(taxonomy.attribute, [name])]
        new = NewService(element.get("serviceKey", ""), defaults.category, registry, provider, name_of(element))
        try:
            notes += _take(publisher, new, [text for pair in pairs for text in pair[::-1]], ratings)
        except OntotrailError as error:
            raise tree.error(element, f"{error}. Nothing was imported.") from None
    return notes

"""Tells which classes a property applies to, by the stated hierarchy alone."""

from collections.abc import Iterable

from ..model import vocabulary as v
from ..model.accessors import iris_in
from ..model.entity_statements import stated
from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.types import Iri


def with_superclasses(ontology: Ontology, classes: Iterable[Iri]) -> set[Iri]:
    """Returns the classes together with all that lies above them."""
    found = set()
    for class_ in classes:
        found |= {class_, v.THING, *ontology.ancestors(Hierarchy.CLASSES, class_)}
    return found


def fits_domain(ontology: Ontology, property_: Iri, classes: Iterable[Iri]) -> bool:
    """Tells whether the property has no domain, or one that names one of the classes or a superclass."""
    domains = stated(ontology, property_, v.DOMAIN)
    if not domains:
        return True
    candidates = with_superclasses(ontology, classes)
    return any(not candidates.isdisjoint(iris_in(domain)) for domain in domains)

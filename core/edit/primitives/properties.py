"""The primitives on data properties and object properties."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...errors import EditError
from ...model import vocabulary as v
from ...model.entity_statements import stated
from ...model.terms import local_name
from ...model.triple_texts import join_triple
from ...model.types import Iri, StatementText
from ..domains import fits_domain
from ..draft import Draft
from ..entity_types import EntityType
from ..notation import axiom_statements
from . import entities
from .statements import UNCHANGED, add_statements, change_statements

_DATA = EntityType.DATA_PROPERTY
_OBJECT = EntityType.OBJECT_PROPERTY
_IRI_OVER_TWO_LINES = re.compile(r"https?://[^<>]*\n")
_SIGN_OF_EXPRESSION = re.compile(r"[\s(\[{]")


def add_data_property(draft: Draft, class_name: str, property_name: str, property_type: str = "") -> None:
    _add_property(draft, _DATA, property_name, class_name, property_type)


def drop_data_property(draft: Draft, class_name: str, property_name: str) -> None:
    _data_property_of(draft, class_name, property_name)
    entities.drop(draft, _DATA, property_name)


def rename_data_property(draft: Draft, class_name: str, old_name: str, new_name: str) -> None:
    _data_property_of(draft, class_name, old_name)
    entities.rename(draft, _DATA, old_name, new_name)


def change_data_property_domain(draft: Draft, class_name: str, property_name: str, new_domain: str) -> None:
    property_ = draft.entity(property_name, _DATA)
    _DomainOrRange(draft, property_, _DATA, v.DOMAIN).change(class_name, new_domain)


def change_data_property_range(
    draft: Draft, class_name: str, property_name: str, old_range: str, new_range: str
) -> None:
    property_ = _data_property_of(draft, class_name, property_name)
    _DomainOrRange(draft, property_, _DATA, v.RANGE).change(old_range, new_range)


def add_object_property(draft: Draft, property_name: str, domain: str = "", range_: str = "") -> None:
    _add_property(draft, _OBJECT, property_name, domain, range_)


def drop_object_property(draft: Draft, property_name: str) -> None:
    entities.drop(draft, _OBJECT, property_name)


def rename_object_property(draft: Draft, old_name: str, new_name: str) -> None:
    entities.rename(draft, _OBJECT, old_name, new_name)


def change_object_property_domain(draft: Draft, property_name: str, old_domain: str, new_domain: str) -> None:
    property_ = draft.entity(property_name, _OBJECT)
    _DomainOrRange(draft, property_, _OBJECT, v.DOMAIN).change(old_domain, new_domain)


def change_object_property_range(draft: Draft, property_name: str, old_range: str, new_range: str) -> None:
    property_ = draft.entity(property_name, _OBJECT)
    _DomainOrRange(draft, property_, _OBJECT, v.RANGE).change(old_range, new_range)


@dataclass(frozen=True)
class _DomainOrRange:
    draft: Draft
    property_: Iri
    property_type: EntityType
    predicate: Iri

    def read(self, text: str) -> list[StatementText]:
        """Reads a name, or else an expression."""
        name = text
        # An IRI that was copied from print may be broken over two lines.
        if _IRI_OVER_TWO_LINES.match(text):
            name = "".join(text.split())
        if self.draft.lookup.find(name) is None and _SIGN_OF_EXPRESSION.search(name):
            axiom = f"{local_name(self.predicate)}: {text}"
            return axiom_statements(self.draft, self.property_, self.property_type, axiom)
        wanted = EntityType.CLASS
        if self.property_type is _DATA and self.predicate == v.RANGE:
            wanted = EntityType.DATATYPE
        return [join_triple(self.property_, self.predicate, self.draft.entity(name, wanted))]

    def add(self, text: str) -> None:
        if text:
            add_statements(self.draft, self.read(text))

    def change(self, old: str, new: str) -> None:
        if old:
            change_statements(self.draft, self.read, old, new)
        elif stated(self.draft, self.property_, self.predicate):
            name = self.draft.name(self.property_)
            raise EditError(f"{name} has a {local_name(self.predicate)}; say which one is replaced")
        elif new != UNCHANGED:
            self.add(new)


def _add_property(draft: Draft, property_type: EntityType, name: str, domain: str, range_: str) -> None:
    property_ = entities.declare(draft, property_type, name)
    _DomainOrRange(draft, property_, property_type, v.DOMAIN).add(domain)
    _DomainOrRange(draft, property_, property_type, v.RANGE).add(range_)


def _data_property_of(draft: Draft, class_name: str, name: str) -> Iri:
    """Finds a data property, which must apply to the class if one is named."""
    property_ = draft.entity(name, _DATA)
    if class_name:
        owner = draft.entity(class_name, EntityType.CLASS)
        if not fits_domain(draft, property_, [owner]):
            raise EditError(f"{draft.name(property_)} is not a property of {draft.name(owner)}")
    return property_

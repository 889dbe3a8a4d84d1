"""The types of entity that a step can name."""

from __future__ import annotations

from enum import StrEnum

from ..errors import EditError
from ..model import vocabulary as v
from ..model.facts import Kind
from ..model.types import Iri


class EntityType(StrEnum):
    """A type of entity, spelt as in the primitives and in the frames of Manchester syntax."""

    CLASS = "Class"
    OBJECT_PROPERTY = "ObjectProperty"
    DATA_PROPERTY = "DataProperty"
    ANNOTATION_PROPERTY = "AnnotationProperty"
    INDIVIDUAL = "NamedIndividual"
    DATATYPE = "Datatype"

    @property
    def kind(self) -> Kind:
        return Kind[self.name]

    @property
    def noun(self) -> str:
        """Its name with an article, as in "an object property"."""
        if self.kind.startswith(("a", "i", "o")):
            return f"an {self.kind}"
        return f"a {self.kind}"

    @property
    def declared_as(self) -> Iri:
        """The `rdf:type` that declares an entity of this type."""
        if self is EntityType.DATA_PROPERTY:
            return v.owl("DatatypeProperty")
        if self is EntityType.DATATYPE:
            return v.DATATYPE
        return v.owl(self)

    @classmethod
    def from_word(cls, word: str) -> EntityType | None:
        """Reads a type from a step. An empty word gives None, which stands for whatever the entity is."""
        if not word:
            return None
        if word.lower() not in _BY_WORD:
            raise EditError(f"{word!r} is no type of entity; choose from {', '.join(cls)}")
        return _BY_WORD[word.lower()]

    @classmethod
    def from_kind(cls, kind: Kind) -> EntityType:
        """Returns the type that fits a kind best. What is nothing else is an individual."""
        if kind is Kind.PROPERTY:
            return cls.OBJECT_PROPERTY
        return cls.__members__.get(kind.name, cls.INDIVIDUAL)


_BY_WORD = {
    **{entity_type.lower(): entity_type for entity_type in EntityType},
    "individual": EntityType.INDIVIDUAL,
    "datatypeproperty": EntityType.DATA_PROPERTY,
}

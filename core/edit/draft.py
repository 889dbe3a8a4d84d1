"""An ontology while a transaction changes it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import StrEnum

from ..errors import EditError
from ..merge.renumber import id_text, renamed
from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.facts import GROUP_NAMES, Kind, subjects
from ..model.lookup import Lookup
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.parts import bare
from ..model.renderer import described
from ..model.terms import iri, iri_value, split_iri
from ..syntax.rdf.reader import iri_fault
from ..syntax.reading import Syntax

_PROPERTIES = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY}


class EntityType(StrEnum):
    """As the primitives and the frames of Manchester syntax call them."""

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
        return f"{'an' if self.kind[0] in 'aio' else 'a'} {self.kind}"

    @classmethod
    def called(cls, word: str) -> EntityType | None:
        """None for an empty place, which stands for whatever the entity is."""
        known = {each.lower(): each for each in cls} | {
            "individual": cls.INDIVIDUAL,
            "datatypeproperty": cls.DATA_PROPERTY,
        }
        if word and word.lower() not in known:
            raise EditError(f"{word!r} is no type of entity; choose from {', '.join(cls)}")
        return known.get(word.lower())

    @classmethod
    def of(cls, kind: Kind) -> EntityType:
        return cls.OBJECT_PROPERTY if kind is Kind.PROPERTY else cls.__members__.get(kind.name, cls.INDIVIDUAL)


class Draft(StatementSet):
    def __init__(
        self,
        statements: Iterable[str],
        prefixes: Mapping[str, str],
        imported: Iterable[str],
        syntax: Syntax | None = None,
    ) -> None:
        super().__init__(set(statements), prefixes, imported)
        self.syntax, self.lookup = syntax, Lookup(self)
        # From the IRIs that entities had at first to those that they have now.
        self.renames: dict[str, str] = {}
        self.merges: dict[str, str] = {}
        self._born: set[str] = set()

    def name(self, entity: str) -> str:
        return Names(self)(entity)

    def line(self, text: str) -> str:
        return described(self, Names(self), [text])[0]

    def add(self, text: str) -> None:
        super().add(text)
        self.lookup.learn(subjects(text)[0])

    def forms(self, text: str) -> list[str]:
        """The statements that say the same, with whatever annotations."""
        return [each for each in self.about(subjects(text)[0]) if bare(each) == bare(text)]

    def naming(self, entity: str) -> list[str]:
        """Every statement that a rename would change."""
        id_, other = id_text(entity), {entity: v.own("Other")}
        return sorted(
            text for text in self._statements if (entity in text or id_ in text) and renamed(text, other) != text
        )

    def fits(self, entity: str, wanted: EntityType) -> bool:
        """What is not declared may be anything."""
        kinds = set(self.kinds(entity))
        if wanted is EntityType.DATATYPE or entity in v.xsd or entity in v.BUILT_IN_DATATYPES:
            return wanted is EntityType.DATATYPE and (
                entity in v.xsd or entity in v.BUILT_IN_DATATYPES or Kind.DATATYPE in kinds
            )
        if wanted is EntityType.INDIVIDUAL and kinds & {Kind.CONCEPT, Kind.ONTOLOGY}:
            return True
        return not kinds or wanted.kind in kinds or (kinds == {Kind.PROPERTY} and wanted.kind in _PROPERTIES)

    def require_type(self, entity: str, wanted: EntityType | None) -> str:
        if wanted and not self.fits(entity, wanted):
            raise EditError(f"{self.name(entity)} is not {wanted.noun}")
        return entity

    def entity(self, name: str, wanted: EntityType | None = None) -> str:
        if not name:
            raise EditError(f"the name of {wanted.noun if wanted else 'an entity'} is missing")
        return self.require_type(self.lookup(name), wanted)

    def own_entity(self, name: str, wanted: EntityType | None = None) -> str:
        """One that this ontology may rename or drop."""
        entity = self.entity(name, wanted)
        if is_reserved(entity) or entity in v.xsd or entity in GROUP_NAMES:
            raise EditError(f"{self.name(entity)} is built in")
        if self.kinds(entity) and not self.describes(entity):
            raise EditError(f"{self.name(entity)} belongs to an import; change it there")
        return entity

    def free_entity(self, name: str, beside: str | None = None) -> str:
        """The IRI for a new name. A bare name goes in the namespace of `beside`, or with most entities."""
        entity = self.lookup.spelled_out(name)
        if entity is None and (":" in name or not name):
            raise EditError(f"the prefix of {name!r} is not declared" if name else "the new name is missing")
        namespace = split_iri(iri_value(beside))[0] if beside else self.lookup.namespace
        entity = entity or iri(namespace + name.removeprefix("#"))
        if iri_fault(iri_value(entity)) or "'" in name:
            raise EditError(f"{name!r} cannot be the name in an IRI; leave out spaces and signs, and give it a label")
        if is_reserved(entity) or entity in v.xsd or self.kinds(entity) or self.describes(entity):
            raise EditError(f"there is already something called {name!r}")
        return entity

    def declare(self, entity: str, type_: str) -> None:
        self._born.add(entity)
        self.add(f"{entity} {v.TYPE} {type_}")

    def rename(self, old: str, new: str) -> None:
        for text in self.naming(old):
            self.remove(text)
            self.add(renamed(text, {old: new}))
        self.note_successor(old, new, self.renames)

    def note_successor(self, old: str, new: str, table: dict[str, str]) -> None:
        is_original = old not in self._born and old not in self.renames.values()
        for each in (self.renames, self.merges):
            for first in [first for first, now in each.items() if now == old]:
                del each[first]
                if first != new:
                    (table if each is self.renames else each)[first] = new
        if is_original:
            table[old] = new
        elif old in self._born and table is self.renames:
            self._born.add(new)
        self._born.discard(old)

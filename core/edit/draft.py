"""An ontology while steps change it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..blocks.ontology import BlockOntology
from ..blocks.overlay import Overlay, copy_of
from ..errors import EditError
from ..merge.renumber import id_text, renamed
from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.entity_statements import statements_containing
from ..model.facts import GROUP_NAMES, Kind, subjects
from ..model.lookup import Lookup
from ..model.modules import Module
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.parts import bare
from ..model.renderer import described
from ..model.terms import iri, iri_value, split_iri
from ..model.triple_texts import join_triple
from ..model.types import Iri, StatementText
from ..modules.placement import Guide, Placement
from ..syntax.rdf.reader import iri_fault
from ..syntax.registry import Syntax
from .entity_types import EntityType

_PROPERTIES = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY}


class Draft(StatementSet):
    """Statements that can be changed, which remember the entities that were renamed or merged."""

    def __init__(
        self,
        statements: Iterable[StatementText],
        prefixes: Mapping[str, str],
        imported: Iterable[StatementText],
        syntax: Syntax | None = None,
        modules: Sequence[Module] = (),
    ) -> None:
        super().__init__(copy_of(statements), prefixes, imported)
        self.syntax = syntax
        # In a folder, the files as they were at first, and all that are to hold each statement that was relocated.
        self.modules = modules
        self.places: dict[StatementText, set[str]] = {}
        self.lookup = Lookup(self)
        # Both lead from the IRIs that entities had at first to those that they have now.
        self.renames: dict[Iri, Iri] = {}
        self.merges: dict[Iri, Iri] = {}
        # The first IRIs of entities that were dropped, if there were any, before a rename took their place.
        self.displaced: set[Iri] = set()
        self._declared_here: set[Iri] = set()

    @property
    def successors(self) -> dict[Iri, Iri]:
        """What each entity that was renamed or merged has become."""
        return self.renames | self.merges

    def placement(self) -> Placement:
        """Works out which files of the folder would hold the statements now."""
        return Placement(self.modules, self.statements(), Guide(self.renames, self.places))

    def syntax_at(self, entity: Iri) -> Syntax | None:
        """Returns the syntax of the file that holds an entity, or that will."""
        syntaxes = {module.path: Syntax(module.syntax) for module in self.modules}
        if len(set(syntaxes.values())) < 2:
            return self.syntax
        return syntaxes.get(self.placement().home(entity) or "", self.syntax)

    def name(self, entity: Iri) -> str:
        """Returns what a message calls an entity."""
        return Names(self)(entity)

    def quoted(self, statement: StatementText) -> str:
        """Returns a statement in words, between quotes, for a message."""
        return f"“{described(self, Names(self), [statement])[0]}”"

    def add(self, text: StatementText) -> None:
        super().add(text)
        self.lookup.learn(subjects(text)[0])

    def variants(self, statement: StatementText) -> list[StatementText]:
        """Returns the statements that say the same, with whatever annotations."""
        wanted = bare(statement)
        return [held for held in self.about(subjects(statement)[0]) if bare(held) == wanted]

    def usages(self, entity: Iri) -> list[StatementText]:
        """Returns every statement that a rename of the entity would change."""
        trial = {entity: v.own("Other")}
        id_ = id_text(entity)
        candidates = statements_containing(self.statements_spelling(entity, id_), entity, id_)
        return sorted(statement for statement in candidates if renamed(statement, trial) != statement)

    def usages_elsewhere(self, entity: Iri) -> list[StatementText]:
        """Returns the statements that use the entity and are about something else."""
        own = set(self.about(entity))
        return [statement for statement in self.usages(entity) if statement not in own]

    def _fits(self, entity: Iri, wanted: EntityType) -> bool:
        if entity in v.xsd or entity in v.BUILT_IN_DATATYPES:
            return wanted is EntityType.DATATYPE
        kinds = set(self.kinds(entity))
        if wanted is EntityType.DATATYPE:
            return Kind.DATATYPE in kinds
        if wanted is EntityType.INDIVIDUAL and kinds & {Kind.CONCEPT, Kind.ONTOLOGY}:
            return True
        if kinds == {Kind.PROPERTY}:
            return wanted.kind in _PROPERTIES
        # What is not declared may be anything.
        return not kinds or wanted.kind in kinds

    def require_type(self, entity: Iri, wanted: EntityType | None) -> None:
        if wanted and not self._fits(entity, wanted):
            raise EditError(f"{self.name(entity)} is not {wanted.noun}")

    def entity(self, name: str, wanted: EntityType | None = None) -> Iri:
        """Finds the entity that a user names, and checks its type."""
        if not name:
            raise EditError(f"the name of {wanted.noun if wanted else 'an entity'} is missing")
        entity = self.lookup(name)
        self.require_type(entity, wanted)
        return entity

    def typed_entity(self, type_word: str, name: str) -> tuple[Iri, EntityType]:
        """Finds an entity with its type, which is the given one or else the one that it has."""
        entity_type = EntityType.from_word(type_word)
        entity = self.entity(name, entity_type)
        return entity, entity_type or EntityType.from_kind(self.kind(entity))

    def own_entity(self, name: str, wanted: EntityType | None = None) -> Iri:
        """Finds an entity that this ontology may rename or drop."""
        entity = self.entity(name, wanted)
        if is_reserved(entity) or entity in v.xsd or entity in GROUP_NAMES:
            raise EditError(f"{self.name(entity)} is built in")
        if self.kinds(entity) and not self.describes(entity):
            raise EditError(f"{self.name(entity)} belongs to an import; change it there")
        return entity

    def new_iri(self, name: str, beside: Iri | None = None) -> Iri:
        """Returns the IRI for a new name. A bare name goes in the namespace of `beside`, or with most entities."""
        if not name:
            raise EditError("the new name is missing")
        entity = self.lookup.spelled_out(name)
        if entity is None:
            if ":" in name:
                raise EditError(f"the prefix of {name!r} is not declared")
            namespace = split_iri(iri_value(beside))[0] if beside else self.lookup.namespace
            entity = iri(namespace + name.removeprefix("#"))
        if iri_fault(iri_value(entity)) or "'" in name:
            raise EditError(f"{name!r} cannot be the name in an IRI; leave out spaces and signs, and give it a label")
        if is_reserved(entity) or entity in v.xsd or self.kinds(entity) or self.describes(entity):
            raise EditError(f"there is already something called {name!r}")
        return entity

    def declare(self, entity: Iri, rdf_type: Iri) -> None:
        self._declared_here.add(entity)
        self.add(join_triple(entity, v.TYPE, rdf_type))

    def new_entities(self) -> list[Iri]:
        """Returns the entities that steps declared and that are still there, by the IRIs that they have now."""
        return sorted(filter(self.describes, self._declared_here))

    def rename(self, old: Iri, new: Iri) -> None:
        """Gives an entity another IRI wherever it stands."""
        for statement in self.usages(old):
            self.remove(statement)
            self.add(renamed(statement, {old: new}))
            if statement in self.places:
                self.places[renamed(statement, {old: new})] = self.places.pop(statement)
        if old in self._declared_here:
            self._declared_here.add(new)
        self._displace(new)
        self._record_successor(old, new, self.renames)

    def _displace(self, free: Iri) -> None:
        """Notes that whatever had an IRI has been dropped, since the IRI is free for a rename."""
        if free not in self.successors:
            self.displaced.add(free)
        for first in _sources(self.successors, free):
            self.displaced.add(first)
            self.renames.pop(first, None)
            self.merges.pop(first, None)

    def record_merge(self, merged: Iri, kept: Iri) -> None:
        self._record_successor(merged, kept, self.merges)

    def _record_successor(self, old: Iri, new: Iri, table: dict[Iri, Iri]) -> None:
        """Keeps both tables leading from the first IRIs, however often an entity changes."""
        had_iri_at_first = old not in self._declared_here and old not in self.renames.values()
        for first in _sources(self.renames, old):
            del self.renames[first]
            if first != new:
                table[first] = new
        for first in _sources(self.merges, old):
            del self.merges[first]
            if first != new:
                self.merges[first] = new
        if had_iri_at_first:
            table[old] = new
        self._declared_here.discard(old)


class _BlockDraft(Draft, BlockOntology):
    """The draft of a large document, of which only the blocks that the steps ask about are read."""


def draft_of(
    statements: Iterable[StatementText],
    prefixes: Mapping[str, str],
    imported: Iterable[StatementText],
    syntax: Syntax,
    modules: Sequence[Module],
) -> Draft:
    """Starts a draft from what was read of a file or a folder."""
    kind = _BlockDraft if isinstance(statements, Overlay) else Draft
    return kind(statements, prefixes, imported, syntax, modules)


def _sources(table: Mapping[Iri, Iri], target: Iri) -> list[Iri]:
    return [source for source, current in table.items() if current == target]


def name_of(entity: Iri) -> str:
    """Returns the name by which a step finds this very entity."""
    return f"<{iri_value(entity)}>"

"""The changes that take in a whole entity: created, deleted, deprecated, revived, merged and split."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..diff.pairs import Edit
from ..diff.structural import PLACED, Comparison, Status
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import plain_triple_of
from ..model.axioms import is_reserved
from ..model.facts import LABEL, TYPE_KINDS, Hierarchy, Kind
from ..model.label_facts import label_text
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.scans import all_iris_in, triples_with
from ..model.terms import iri, is_iri, is_literal, lexical
from ..model.types import Iri, StatementText, Term
from ..phrases import listed
from ..syntax.obo import terms as obo
from . import impacts, predicates
from .changes import Change, ChangeKind
from .vacuous import EVERYTHING

_OBO_IDENTIFIERS = obo.Identifiers("", {})
# Every statement that deprecates an entity holds one of these.
_DEPRECATION_MARKERS = ("eprecated", "supersededBy")
_NAMING_A_PREDECESSOR = frozenset({predicates.ALTERNATIVE_ID, v.dcterms("replaces")})
# Up to this many statements, it is quick to look through all of them for a use.
_MOST_SEARCHED = 50_000


def values_of(ontology: Ontology, entity: Iri, properties: frozenset[Iri]) -> list[Term]:
    """Returns the IRIs and literals that an entity has as values of some properties."""
    return [value for subject, _, value in triples_with(ontology.about(entity), properties) if subject == entity]


class Lifecycle:
    """Finds the one change that explains all of an entity's edits, where there is one."""

    def __init__(self, comparison: Comparison, names: Names) -> None:
        self._comparison = comparison
        self._names = names
        self._may_have_imports = _may_have_imports(comparison.old) or _may_have_imports(comparison.new)

    def change(self, entity: Iri, edits: Sequence[Edit]) -> Change | None:
        """Returns None if the entity lives on as it was, so that its edits are to be told one by one."""
        comparison = self._comparison
        if comparison.kind(entity) is Kind.ONTOLOGY:
            return None
        status = comparison.status(entity)
        # A built-in term, such as owl:Thing, is there whether or not anything is said of it.
        if status is Status.MODIFIED or is_reserved(entity):
            return self._change_of_deprecation(entity, edits)
        if self._is_only_declared(entity, edits, status):
            return None
        if status is Status.ADDED:
            return self._creation(entity, edits)
        return self._removal(entity, edits)

    def _listed(self, entities: Sequence[Iri]) -> str:
        return listed(list(map(self._names, entities)))

    def _is_only_declared(self, entity: Iri, edits: Sequence[Edit], status: Status) -> bool:
        """Editors declare what an ontology merely uses. That is no new or lost term."""
        for edit in edits:
            if not _declares(edit.text, entity):
                return False
        if self._comparison.kind(entity) in (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE):
            return True
        undeclared_in = self._comparison.old if status is Status.ADDED else self._comparison.new
        if undeclared_in.kinds(entity) or any(undeclared_in.children(hierarchy, entity) for hierarchy in PLACED):
            return True
        return entity in self._used_on_both_sides

    @lazy
    def _used_on_both_sides(self) -> set[Iri]:
        new = self._comparison.new
        if new.size >= _MOST_SEARCHED:
            return set()
        return all_iris_in(set(new.statements()).difference(self._comparison.added))

    def _creation(self, entity: Iri, edits: Sequence[Edit]) -> Change:
        parents: list[Iri] = []
        for hierarchy in PLACED:
            parents += self._comparison.new.parents(hierarchy, entity)
        parents.sort()
        summary = f"new {self._comparison.noun(entity)}"
        if parents:
            summary += f" under {self._listed(parents)}"
        if self._comparison.new.is_deprecated(entity):
            summary += ", obsolete already"
        return Change(ChangeKind.CREATED, entity, edits, summary, impacts.NEW, targets=tuple(parents))

    def _change_of_deprecation(self, entity: Iri, edits: Sequence[Edit]) -> Change | None:
        # Working out an entity's facts is slow, and without imports only its own edits can deprecate it.
        if not self._may_have_imports and not _may_deprecate(edits):
            return None
        was_deprecated = self._comparison.old.is_deprecated(entity)
        is_deprecated = self._comparison.new.is_deprecated(entity)
        if was_deprecated == is_deprecated:
            return None
        if was_deprecated:
            return Change(ChangeKind.REVIVED, entity, edits, "no longer deprecated", impacts.NEW)
        return self._deprecation(entity, edits)

    def _deprecation(self, entity: Iri, edits: Sequence[Edit]) -> Change:
        targets = self._pointed_to(entity, predicates.REPLACEMENTS)
        kind = ChangeKind.DEPRECATED
        if len(targets) > 1:
            kind = ChangeKind.SPLIT
            summary = f"deprecated and split into {self._listed(targets)}"
        elif targets and obo.TERMS_MERGED in self._pointed_to(entity, frozenset({obo.OBSOLESCENCE_REASON})):
            kind = ChangeKind.MERGED
            summary = f"merged into {self._listed(targets)}"
        elif targets:
            summary = f"deprecated, replaced by {self._listed(targets)}"
        elif suggested := self._pointed_to(entity, predicates.SUGGESTIONS):
            summary = f"deprecated; consider {self._listed(suggested)}"
        else:
            summary = "deprecated, with no replacement"
        return Change(kind, entity, edits, summary, impacts.IRI_KEPT, targets=tuple(targets))

    def _pointed_to(self, entity: Iri, properties: frozenset[Iri]) -> list[Iri]:
        values = values_of(self._comparison.new, entity, properties)
        return sorted(set(filter(None, map(as_entity, values))))

    def _removal(self, entity: Iri, edits: Sequence[Edit]) -> Change:
        heirs = self._heirs(entity)
        if len(heirs) > 1:
            kind, summary = ChangeKind.SPLIT, f"split into {self._listed(heirs)}"
        elif heirs:
            kind, summary = ChangeKind.MERGED, f"merged into {self._listed(heirs)}"
        else:
            kind, summary = ChangeKind.DELETED, f"deleted {self._comparison.noun(entity)}"
        return Change(kind, entity, edits, summary, impacts.IRI_GONE, targets=tuple(heirs))

    def _heirs(self, entity: Iri) -> list[Iri]:
        """Returns the entities that took over a deleted entity's IRI or label, or else its children."""
        old, new = self._comparison.old, self._comparison.new
        heirs = set(self._claims.get(entity, ()))
        for value in old.values(LABEL, entity):
            heirs.update(self._claims.get(label_text(value).casefold(), ()))
        if not heirs:
            for hierarchy in PLACED:
                heirs |= self._adopters(entity, hierarchy)
        return sorted(heir for heir in heirs if new.kind(heir) == old.kind(entity))

    def _adopters(self, entity: Iri, hierarchy: Hierarchy) -> set[Iri]:
        """Returns the one parent, or the several new ones, that all the children of a deleted entity went to."""
        old, new = self._comparison.old, self._comparison.new
        children = list(filter(new.describes, old.children(hierarchy, entity)))
        if len(children) < 2:
            return set()
        # A child that only moved up to one of the entity's ancestors was adopted by nobody.
        ancestors = old.ancestors(hierarchy, entity)
        adopters: set[Iri] = set()
        for child in children:
            gained = new.parents(hierarchy, child) - old.parents(hierarchy, child) - ancestors
            if not gained:
                return set()
            adopters |= gained
        if len(adopters) > 1 and any(map(old.describes, adopters)):
            return set()
        return adopters

    @lazy
    def _claims(self) -> dict[str, set[Iri]]:
        """For a name or an IRI, the entities that have newly taken it as a synonym, a former id or a predecessor."""
        claims: dict[str, set[Iri]] = defaultdict(set)
        claiming = predicates.SYNONYMS | _NAMING_A_PREDECESSOR
        for subject, predicate, value in triples_with(self._comparison.added, claiming):
            if predicate in _NAMING_A_PREDECESSOR:
                if former := as_entity(value):
                    claims[former].add(subject)
            elif is_literal(value):
                claims[lexical(value).casefold()].add(subject)
        return claims


def _may_have_imports(ontology: Ontology) -> bool:
    """Only a file or a stored version says whether it has imports."""
    return bool(getattr(ontology, "imported", True))


def _may_deprecate(edits: Sequence[Edit]) -> bool:
    for edit in edits:
        for statement in filter(None, edit):
            for marker in _DEPRECATION_MARKERS:
                if marker in statement:
                    return True
    return False


def _declares(statement: StatementText, entity: Iri) -> bool:
    triple = plain_triple_of(statement)
    if triple is None:
        return False
    subject, predicate, value = triple
    if predicate == v.SUBCLASS_OF:
        # This says no more than that it is a class.
        return subject == entity and (value in EVERYTHING or value == entity)
    return subject == entity and predicate == v.TYPE and value in TYPE_KINDS


def as_entity(value: Term) -> Iri | None:
    """Returns the entity that a value points to. OBO gives a replacement as the text of its id."""
    if is_iri(value):
        return value
    text = lexical(value).strip()
    if ":" in text and " " not in text:
        return iri(_OBO_IDENTIFIERS.iri(text))
    return None

"""Grades an edit of a logical axiom, other than one that moves an entity."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple, TypeAlias

from ..diff.logical import logical_axiom
from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.axioms import Arg, Construct, axiom_of
from ..model.manchester import general_name
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.renderer import Renderer
from ..model.statement import parse
from ..model.types import Iri, StatementText
from ..phrases import shortened
from . import impacts
from .changes import Change, ChangeKind, Direction, Grade, Impact
from .new_terms import NewTerms
from .strictness import CONSTRAINING_CHARACTERISTICS, direction_of, implies, only_adds
from .vacuous import content_of

_CHARACTERISTICS = {f"{name}Property" for name in v.CHARACTERISTICS.values()}
_DEFINITIONS = ("EquivalentClasses", "DatatypeDefinition")
_DISJOINT = ("DisjointClasses", "DisjointProperties")
_FACTS = ("ClassAssertion", "PropertyAssertion", "NegativePropertyAssertion", "SameIndividual", "DifferentIndividuals")
_SIDES = {"PropertyDomain": ChangeKind.DOMAIN, "PropertyRange": ChangeKind.RANGE}
# What a summary calls the heading that a statement is shown under.
_FACT_NOUNS = {"Types": "type", "Facts": "fact"}
_AXIOM_NOUNS = {"Axiom": "axiom", "Rule": "rule"}
# Above this, the members of a disjointness are not compared pair by pair.
_MOST_MEMBERS = 300
_LONGEST_VALUE = 90

_DisjointPairs: TypeAlias = set[frozenset[Arg]]


class _Grading(NamedTuple):
    kind: ChangeKind
    # What the summary calls the axiom.
    noun: str
    impact: Impact
    direction: Direction | None = None


class LogicalChanges:
    """Grades the edits of logical axioms in one comparison."""

    def __init__(self, comparison: Comparison, names: Names, new_terms: NewTerms) -> None:
        self._new_terms = new_terms
        self._comparison = comparison
        self._old_renderer = Renderer(names, comparison.old.kinds)
        self._new_renderer = Renderer(names, comparison.new.kinds)

    def change(self, entity: Iri, edit: Edit, old: Construct | None, new: Construct | None) -> Change:
        """`old` and `new` are the axioms of the edit's two sides. At least one must be given."""
        renderer = self._new_renderer if edit.new else self._old_renderer
        line = renderer.line(edit.text, entity)
        grading = self._grade_by_content(entity, old, new, line.slot)
        verb = f"{grading.direction or 'changed'} to" if old and new else f"{edit.verb}:"
        summary = f"{grading.noun} {verb} {shortened(one_line(line.value), _LONGEST_VALUE)}"
        return Change(grading.kind, entity, [edit], summary, grading.impact, grading.direction)

    def _grade_by_content(self, entity: Iri, old: Construct | None, new: Construct | None, slot: str) -> _Grading:
        """Grades what is left when all that holds of everything is taken away."""
        before = old and content_of(old, self._comparison.old, self._comparison.new)
        after = new and content_of(new, self._comparison.old, self._comparison.new)
        if before == after:
            impact = impacts.REWRITTEN if before else impacts.SAYS_NOTHING
            return self._grade(entity, old, new, slot)._replace(impact=impact, direction=None)
        grading = self._grade(entity, before, after, slot)
        if grading.impact.grade is not Grade.BREAKING or after is None or not _is_own_constraint(after, entity):
            return grading
        if before and self._is_as_strict(before, after) and self._is_as_strict(after, before):
            return grading._replace(impact=impacts.REWRITTEN)
        if before is None and self._was_said(entity, after):
            return grading._replace(impact=impacts.SAID_ALREADY, direction=None)
        return grading

    def _is_as_strict(self, axiom: Construct, other: Construct) -> bool:
        is_alike = general_name(axiom) == general_name(other) and axiom.args[0] == other.args[0]
        return is_alike and implies(axiom.args[-1], other.args[-1], self._comparison.old)

    def _was_said(self, entity: Iri, axiom: Construct) -> bool:
        old = self._comparison.old
        for statement in old.about(entity):
            earlier = logical_axiom(statement, old)
            if isinstance(earlier, Construct) and self._is_as_strict(earlier, axiom):
                return True
        return False

    def _grade(self, entity: Iri, old: Construct | None, new: Construct | None, slot: str) -> _Grading:
        axiom = new or old
        assert axiom
        name = general_name(axiom)
        # Only an axiom that relates this entity to one other thing can become tighter or looser.
        is_own = axiom.args[0] == entity and len(axiom.args) == 2

        if name in _SIDES:
            direction = self._direction(old, new) if is_own else None
            impact = impacts.RELAXED if direction is Direction.LOOSENED else impacts.CONSTRAINED
            return _Grading(_SIDES[name], _SIDES[name], impact, direction)
        if name == "SubClassOf" and is_own:
            direction = self._direction(old, new)
            return _Grading(ChangeKind.RESTRICTION, "restriction", _of_restriction(axiom.args[1], direction), direction)
        if name in _DEFINITIONS and is_own and isinstance(axiom.args[1], Construct):
            impact = _of_definition(axiom.args[1], is_new=old is None)
            return _Grading(ChangeKind.RESTRICTION, "logical definition", impact, self._direction(old, new))
        if name in _CHARACTERISTICS:
            return _Grading(ChangeKind.CHARACTERISTICS, "characteristic", _of_characteristic(name, is_gone=new is None))
        if name in _DISJOINT:
            return _Grading(ChangeKind.DISJOINTNESS, "disjointness", self._of_disjointness(old, new))
        if name in _FACTS:
            return _Grading(ChangeKind.INDIVIDUAL, _FACT_NOUNS.get(slot, slot), impacts.FACT)
        return _Grading(ChangeKind.AXIOM, _AXIOM_NOUNS.get(slot, slot), _of_other_axiom(axiom, is_new=old is None))

    def _direction(self, old: Construct | None, new: Construct | None) -> Direction | None:
        return direction_of(old and old.args[-1], new and new.args[-1], self._comparison.new)

    @lazy
    def _removed_pairs(self) -> _DisjointPairs:
        return _disjoint_pairs_in(self._comparison.removed, self._comparison.old)

    @lazy
    def _added_pairs(self) -> _DisjointPairs:
        return _disjoint_pairs_in(self._comparison.added, self._comparison.new)

    def _of_disjointness(self, old: Construct | None, new: Construct | None) -> Impact:
        """Grades by the pairs that the whole diff gains and loses, since one axiom often stands in for many."""
        gained = _disjoint_pairs(new) - self._removed_pairs
        for pair in gained:
            if all(map(self._new_terms.old_members, pair)):
                return impacts.CONSTRAINED
        if gained:
            return impacts.NEW
        if _disjoint_pairs(old) - self._added_pairs:
            return impacts.RELAXED
        return impacts.REWRITTEN


def _is_own_constraint(axiom: Construct, entity: Iri) -> bool:
    return general_name(axiom) in ("SubClassOf", *_SIDES) and axiom.args[0] == entity


def _of_restriction(expression: Arg, direction: Direction | None) -> Impact:
    if direction is Direction.LOOSENED:
        return impacts.RELAXED
    if not only_adds(expression):
        return impacts.CONSTRAINED
    if direction is Direction.TIGHTENED:
        return impacts.ONLY_ADDS
    return impacts.INFERENCES_LOST


def _of_definition(expression: Arg, *, is_new: bool) -> Impact:
    if not is_new:
        return impacts.REDEFINED
    if only_adds(expression):
        return impacts.ONLY_ADDS
    return impacts.CONSTRAINED


def _of_characteristic(name: str, *, is_gone: bool) -> Impact:
    if is_gone:
        return impacts.RELAXED
    if name in CONSTRAINING_CHARACTERISTICS:
        return impacts.CONSTRAINED
    return impacts.ONLY_ADDS


def _of_other_axiom(axiom: Construct, *, is_new: bool) -> Impact:
    if not is_new:
        return impacts.INFERENCES_LOST
    if axiom.name in ("HasKey", "DisjointUnion"):
        return impacts.CONSTRAINED
    # A general axiom constrains as a restriction does.
    if axiom.name == "SubClassOf" and not only_adds(axiom.args[1]):
        return impacts.CONSTRAINED
    if axiom.name == "EquivalentClasses" and not all(map(only_adds, axiom.args)):
        return impacts.CONSTRAINED
    return impacts.ONLY_ADDS


def _disjoint_pairs(axiom: Construct | None) -> _DisjointPairs:
    if axiom is None or general_name(axiom) not in _DISJOINT:
        return set()
    if len(axiom.args) > _MOST_MEMBERS:
        return {frozenset(axiom.args)}
    return set(map(frozenset, combinations(axiom.args, 2)))


def _disjoint_pairs_in(statements: Iterable[StatementText], ontology: Ontology) -> _DisjointPairs:
    pairs = set()
    for statement in statements:
        # Every term for disjointness holds this text, so most statements need no parsing.
        if "isjoint" in statement:
            pairs |= _disjoint_pairs(axiom_of(parse(statement), ontology.kinds))
    return pairs

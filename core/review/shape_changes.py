"""Tells and grades the changes that SHACL shapes take part in."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import TYPE_CHECKING

from ..diff.pairs import Edit
from ..diff.property_shapes import PROPERTY, path_of
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import mentions, triple_of
from ..model.facts import Kind
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.renderer import Renderer
from ..model.shape_terms import NON_VALIDATING, is_shacl, uses_shacl, validating_part
from ..model.shape_text import NO_CONSTRAINT
from ..model.statement import Anonymous, Node, parse
from ..model.types import Iri, StatementText
from ..phrases import shortened
from . import impacts
from .changes import Change, ChangeKind, Direction, Grade, Impact

if TYPE_CHECKING:
    from ..shapes.difference import ShapeDifference

_LONGEST_PHRASES = 90
_IMPACTS = {"WARNS": impacts.SHAPE_WARNS, "UNDECIDED": impacts.SHAPE_UNDECIDED, "REJECTS": impacts.SHAPE_REJECTS}
# Only with one of these can a change that is no SHACL itself, such as a new parent, alter what conforms.
_BEARING_ON_CLASSES = v.sh.terms("targetClass class NodeShape property")
_INFERRING = v.sh.terms("rule values entailment")
# A change of one of these kinds is one to a shape if it alters what conforms.
_SEEMINGLY_IDLE = (ChangeKind.WHITESPACE, ChangeKind.ANNOTATION, ChangeKind.INDIVIDUAL, ChangeKind.DECLARATION)
_LOSING_AN_IRI = (ChangeKind.DELETED, ChangeKind.RENAMED, ChangeKind.MERGED, ChangeKind.SPLIT)


def is_shape_statement(statement: StatementText) -> bool:
    """Tells whether a statement is part of a shape, other than its wording."""
    if not uses_shacl(statement):
        return False
    triple = triple_of(statement)
    if triple is None:
        return parse(statement).pair is None
    _, predicate, value = triple
    if predicate == v.TYPE:
        return value is not None and is_shacl(value)
    return is_shacl(predicate) and predicate not in NON_VALIDATING


class ShapeChanges:
    def __init__(self, comparison: Comparison, names: Names) -> None:
        self._comparison = comparison
        self._renderer = Renderer(names, comparison.new.kinds)

    def change(self, entity: Iri, edit: Edit) -> Change:
        """Tells an edit of a shape. `regrade` then finds out whether it tightens."""
        assert self._difference
        is_loosened = edit in self._difference.loosenings
        impact = impacts.RELAXED if is_loosened else self._impact_without_effect(edit)
        if edit.old and any(mentions(edit.old, predicate) for predicate in _INFERRING) and not _only_rewords(edit):
            impact = impacts.INFERENCES_LOST
        direction = Direction.LOOSENED if is_loosened else None
        return Change(ChangeKind.SHAPE, entity, [edit], self._summary(entity, edit), impact, direction)

    def regrade(self, changes: list[Change]) -> None:
        """Grades changes of any kind by what they do to the data that the shapes accept."""
        if self._difference is None:
            return
        tightenings = self._difference.tightenings
        for change in changes:
            if change.kind in _LOSING_AN_IRI and self._is_shape_that_nothing_misses(change):
                change.impact = impacts.SHAPE_GONE
            found = [tightenings[edit] for edit in change.edits if edit in tightenings]
            if not found or change.impact.grade is Grade.BREAKING:
                continue
            change.impact = _IMPACTS[max(found).name]
            if change.kind in _SEEMINGLY_IDLE:
                change.kind = ChangeKind.SHAPE
            if change.kind is ChangeKind.SHAPE:
                is_one_way = change.direction is None and change.impact is not impacts.SHAPE_UNDECIDED
                change.direction = Direction.TIGHTENED if is_one_way else None

    def terms_checked(self, entity: Iri, statements: Iterable[StatementText]) -> set[Iri]:
        """Returns the targets and paths whose data some changed statements of a shape bear on."""
        return self._difference.terms_checked(entity, statements) if self._difference else set()

    @lazy
    def _difference(self) -> ShapeDifference | None:
        comparison = self._comparison
        if not (any(map(uses_shacl, chain(comparison.removed, comparison.added))) or _has_shapes(comparison.new)):
            return None
        # Most ontologies have no shapes.
        from ..shapes.difference import ShapeDifference

        return ShapeDifference(comparison)

    def _impact_without_effect(self, edit: Edit) -> Impact:
        assert self._difference
        if _only_rewords(edit):
            return impacts.NOT_VALIDATED
        if self._difference.concerns(edit, self._difference.new_terms):
            return impacts.SHAPE_OF_NEW_TERMS
        if self._difference.concerns(edit, self._difference.lost_terms):
            return impacts.RELAXED
        return impacts.SAME_DATA_CONFORMS

    def _is_shape_that_nothing_misses(self, change: Change) -> bool:
        """Data never names a shape, unless that is a class or a property too."""
        assert self._difference
        comparison = self._comparison
        if comparison.kind(change.entity) not in (Kind.INDIVIDUAL, Kind.RESOURCE):
            return False
        former = change.rename.old if change.rename else change.entity
        return comparison.noun(change.entity).endswith("shape") and not self._difference.is_still_named(former)

    def _summary(self, entity: Iri, edit: Edit) -> str:
        """Returns words such as "ear tag: at most 3 → at most 1"."""
        before, after = self._phrases(edit.old), self._phrases(edit.new)
        gone = _joined([phrase for phrase in before if phrase not in after])
        came = _joined([phrase for phrase in after if phrase not in before])
        path = self._path_name(entity, edit)
        if path and not (edit.old and edit.new) and _property_shape(edit.text) is not None:
            return f"{path} {edit.verb}: {came or gone or NO_CONSTRAINT}"
        if gone and came and gone != came:
            told = f"{gone} → {came}"
        elif bool(gone) != bool(came):
            told = f"{came} added" if came else f"{gone} removed"
        else:
            told = f"{came or 'shape'} {edit.verb}"
        return f"{path}: {told}" if path else told

    def _phrases(self, statement: StatementText | None) -> list[str]:
        if statement is None:
            return []
        subject, pair, *_ = parse(statement)
        shapes = self._renderer.shapes
        if pair is None:
            return shapes.phrases(subject.pairs) if isinstance(subject, Anonymous) else ["shared shapes"]
        if pair.predicate == PROPERTY and isinstance(pair.value, Anonymous):
            return shapes.phrases(pair.value.pairs)
        if pair.predicate == v.sh("path"):
            return [f"path {shapes.path_name(pair.value)}"]
        return shapes.phrases([pair]) or ["declaration as a shape"]

    def _path_name(self, entity: Iri, edit: Edit) -> str:
        ontology = self._comparison.new if edit.new else self._comparison.old
        shape = _property_shape(edit.text)
        path = path_of(entity if shape is None else shape, ontology)
        return self._renderer.shapes.path_name(path) if path else ""


def _has_shapes(ontology: Ontology) -> bool:
    if not ontology.may_use_namespace(v.sh.iri):
        return False
    return any(map(uses_shacl, ontology.statements_naming(_BEARING_ON_CLASSES)))


def _property_shape(statement: StatementText) -> Node | None:
    pair = parse(statement).pair
    return pair.value if pair and pair.predicate == PROPERTY else None


def _only_rewords(edit: Edit) -> bool:
    if not (edit.old and edit.new):
        return False
    before, after = parse(edit.old).pair, parse(edit.new).pair
    return bool(before and after and validating_part(before) == validating_part(after))


def _joined(phrases: list[str]) -> str:
    return shortened(one_line(", ".join(phrases)), _LONGEST_PHRASES)

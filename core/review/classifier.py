"""Says what each edit of an entity that lives on means."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..model import vocabulary as v
from ..model.accessors import has_named_subject, object_of, triple_of
from ..model.axioms import NON_LOGICAL, Construct, axiom_of, is_reserved
from ..model.facts import Kind, facts
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.searches import uses_namespace
from ..model.spacing import differ_only_in_spacing
from ..model.statement import Anonymous, Node, parse
from ..model.terms import is_iri, is_literal, lexical, literal_parts
from ..model.types import Iri, StatementText, Term
from ..phrases import listed, shortened
from . import impacts, predicates
from .changes import Change, ChangeKind, Direction, Impact
from .hidden_constraints import HiddenConstraints
from .logical_changes import LogicalChanges
from .moves import move_of
from .new_terms import NewTerms
from .rule_variables import RuleVariables
from .shape_changes import ShapeChanges, is_shape_statement

_NOUNS = {
    ChangeKind.RELABELLED: "label",
    ChangeKind.DEFINITION: "definition",
    ChangeKind.SYNONYM: "synonym",
    ChangeKind.MAPPING: "mapping",
}
_NO_TRIPLE = (None, None, None)


class Classifier:
    """Turns edits into changes, each with its kind, summary and grade."""

    def __init__(self, comparison: Comparison, names: Names, raw: Comparison) -> None:
        """`comparison` has the renames made on its old side, and `raw` has not."""
        self._comparison = comparison
        self._names = names
        self._renderer = Renderer(names, comparison.new.kinds)
        new_terms = NewTerms(comparison)
        self._logical = LogicalChanges(comparison, names, new_terms)
        self._hidden = HiddenConstraints(comparison, new_terms)
        self._shapes = ShapeChanges(comparison, names)
        self._variables = RuleVariables(comparison, raw)
        self._annotates: dict[Iri, bool] = {}

    def changes(self, entity: Iri, edits: Sequence[Edit]) -> list[Change]:
        """Makes one change of each edit, but one of all the edits that change the entity's parents."""
        changes = []
        parent_edits = []
        is_ontology = self._comparison.kind(entity) is Kind.ONTOLOGY
        for edit in edits:
            _, predicate, value = triple_of(edit.text) or _NO_TRIPLE
            if edit.old and edit.new and (trivial := self._trivial(entity, edit.old, edit.new)):
                changes.append(trivial)
            elif is_ontology:
                changes.append(self._of_header(entity, edit, predicate, value))
            elif is_shape_statement(edit.text):
                changes.append(self._shapes.change(entity, edit))
            elif predicate in predicates.PARENTS and is_iri(value):
                parent_edits.append(edit)
            elif predicate and value and self._is_annotation(predicate):
                changes.append(self._of_annotation(entity, edit, predicate, value))
            else:
                changes.append(self._of_axiom(entity, edit, predicate))
        if parent_edits:
            changes.insert(0, move_of(entity, parent_edits, self._comparison, self._names))
        return changes

    def regrade(self, changes: list[Change]) -> None:
        """Grades an entity's changes of any kind again, where that takes a look at the whole comparison."""
        self._variables.regrade(changes)
        self._shapes.regrade(changes)
        self._hidden.regrade(changes, self._names)

    def _is_annotation(self, predicate: Iri) -> bool:
        if predicate not in self._annotates:
            kinds = self._comparison.new.kinds(predicate) or self._comparison.old.kinds(predicate)
            is_logical = Kind.OBJECT_PROPERTY in kinds or Kind.DATA_PROPERTY in kinds or is_reserved(predicate)
            is_known = predicate in v.BUILT_IN_ANNOTATIONS or predicate in predicates.TEXT_KINDS
            self._annotates[predicate] = is_known or not is_logical
        return self._annotates[predicate]

    def _slot(self, entity: Iri, statement: StatementText) -> str:
        """Returns the heading under which a statement is shown, without rendering it if it only gives a text."""
        subject, predicate, value = triple_of(statement) or _NO_TRIPLE
        if predicate and subject == entity and is_literal(value):
            return self._names(predicate)
        return self._renderer.line(statement, entity).slot

    def _shown(self, value: Term | None) -> str:
        """Returns a value as a summary names it."""
        if value is None:
            return "an expression"
        if is_literal(value):
            return f"“{shortened(one_line(literal_parts(value).text))}”"
        return self._names(Iri(value))

    def _trivial(self, entity: Iri, old: StatementText, new: StatementText) -> Change | None:
        """Returns the change if only the spacing of a text or the annotations on an axiom differ."""
        if differ_only_in_spacing(old, new):
            kind, what = ChangeKind.WHITESPACE, "spacing in"
        elif _without_annotations(old, self._comparison.old) == _without_annotations(new, self._comparison.new):
            kind, what = ChangeKind.AXIOM_ANNOTATION, "annotations on"
        else:
            return None
        return Change(kind, entity, [Edit(old, new)], f"{what} {self._slot(entity, new)} changed", impacts.NO_LOGIC)

    def _of_header(self, entity: Iri, edit: Edit, predicate: Iri | None, value: Term | None) -> Change:
        if predicate is None and (change := self._of_imports_without_iri(entity, edit)):
            return change
        if predicate != v.IMPORTS:
            what = self._names(predicate) if predicate else "header"
            return Change(ChangeKind.HEADER, entity, [edit], f"{what} {edit.verb}", impacts.NO_LOGIC)
        impact = impacts.IMPORT_LOST if edit.old else impacts.ONLY_ADDS
        return Change(ChangeKind.IMPORT, entity, [edit], f"import {self._imported(value)} {edit.verb}", impact)

    def _of_imports_without_iri(self, entity: Iri, edit: Edit) -> Change | None:
        """The header of an ontology without an IRI is one statement, which has its imports inside."""
        before, after = _imports_in(edit.old), _imports_in(edit.new)
        if before == after:
            return None
        parts = [f"import {self._imported(value)} removed" for value in sorted(before - after)]
        parts += [f"import {self._imported(value)} added" for value in sorted(after - before)]
        # The ontology may have gained an IRI, and kept its imports.
        is_lost = not set(map(lexical, before)) <= set(self._comparison.new.header.all(v.IMPORTS))
        impact = impacts.IMPORT_LOST if is_lost else impacts.ONLY_ADDS
        return Change(ChangeKind.IMPORT, entity, [edit], listed(parts), impact)

    def _imported(self, value: Term | None) -> str:
        if value is None:
            return "of an anonymous ontology"
        return self._names.prefixed(value) if is_iri(value) else self._shown(value)

    def _of_annotation(self, entity: Iri, edit: Edit, predicate: Iri, value: Term) -> Change:
        if side := predicates.LISTED_SIDES.get(predicate):
            return self._of_listed_type(entity, edit, side, value)
        kind = predicates.TEXT_KINDS.get(predicate, ChangeKind.ANNOTATION)
        noun = _NOUNS.get(kind) or self._names(predicate)
        if kind in (ChangeKind.ANNOTATION, ChangeKind.DEFINITION):
            summary = f"{noun} {edit.verb}"
        else:
            summary = self._summary_with_values(noun, edit, value)
        impact = impacts.MAPPING if kind is ChangeKind.MAPPING else impacts.NO_LOGIC
        return Change(kind, entity, [edit], summary, impact)

    def _summary_with_values(self, noun: str, edit: Edit, value: Term) -> str:
        shown = self._shown(value)
        if edit.old and edit.new and (before := self._shown(object_of(edit.old))) != shown:
            if noun == "label":
                return f"relabelled from {before} to {shown}"
            return f"{noun} {before} changed to {shown}"
        return f"{noun} {shown} {edit.verb}"

    def _of_listed_type(self, entity: Iri, edit: Edit, side: ChangeKind, value: Term) -> Change:
        """Grades an edit of schema.org's domainIncludes or rangeIncludes, where one more type widens the property."""
        summary = f"{side} {self._shown(value)} {edit.verb}"
        if not edit.old:
            return Change(side, entity, [edit], summary, impacts.RELAXED, Direction.LOOSENED)
        if not edit.new:
            return Change(side, entity, [edit], summary, impacts.CONSTRAINED, Direction.TIGHTENED)
        return Change(side, entity, [edit], summary, impacts.CONSTRAINED)

    def _of_axiom(self, entity: Iri, edit: Edit, predicate: Iri | None) -> Change:
        old = _axiom(edit.old, self._comparison.old)
        new = _axiom(edit.new, self._comparison.new)
        axiom = new or old
        if predicate == v.TYPE and (axiom is None or axiom.name == "Declaration") and any(facts(edit.text)):
            return self._of_declaration(entity, edit)
        if axiom and axiom.name not in NON_LOGICAL:
            change = self._logical.change(entity, edit, old, new)
        elif predicate in (v.DOMAIN, v.RANGE):
            kind = ChangeKind.DOMAIN if predicate == v.DOMAIN else ChangeKind.RANGE
            change = Change(kind, entity, [edit], f"{kind} {edit.verb}", impacts.NO_LOGIC)
        else:
            kind, impact = _grade_outside_owl(edit, axiom, predicate)
            change = Change(kind, entity, [edit], f"{self._slot(entity, edit.text)} {edit.verb}", impact)
        if change.kind in (ChangeKind.INDIVIDUAL, ChangeKind.ANNOTATION) and (inside := self._differences_inside(edit)):
            change.summary = f"inside an anonymous individual: {inside}"
        return change

    def _of_declaration(self, entity: Iri, edit: Edit) -> Change:
        before = set(self._comparison.old.kinds(entity)) - {Kind.PROPERTY}
        after = set(self._comparison.new.kinds(entity)) - {Kind.PROPERTY}
        if edit.old and before and after and before.isdisjoint(after):
            summary = f"was {listed(sorted(before))}, now {listed(sorted(after))}"
            return Change(ChangeKind.AXIOM, entity, [edit], summary, impacts.RETYPED)
        return Change(ChangeKind.DECLARATION, entity, [edit], f"declaration {edit.verb}", impacts.NO_LOGIC)

    def _differences_inside(self, edit: Edit) -> str:
        """Lists the values that differ between two anonymous individuals. It is empty for any other edit."""
        if not (edit.old and edit.new):
            return ""
        before = _values_of_individual(edit.old)
        after = _values_of_individual(edit.new)
        if not (before and after):
            return ""
        parts = []
        for verb, values in (("removed", before - after), ("added", after - before)):
            for predicate, value in sorted(values):
                parts.append(f"{self._names(predicate)} {self._shown(value)} {verb}")
        return listed(parts)


def _imports_in(header: StatementText | None) -> set[Term]:
    node = parse(header).subject if header else None
    if not isinstance(node, Anonymous):
        return set()
    return {value for value in node.values(v.IMPORTS) if isinstance(value, str)}


def _values_of_individual(statement: StatementText) -> set[tuple[Iri, Term]]:
    parsed = parse(statement)
    if parsed.pair:
        return set(_leaves(parsed.pair.value))
    return set(_leaves(parsed.subject))


def _leaves(node: Node | None) -> Iterator[tuple[Iri, Term]]:
    if not isinstance(node, Anonymous):
        return
    for predicate, value, _ in node.pairs:
        if isinstance(value, str):
            yield predicate, value
        else:
            yield from _leaves(value)


def _axiom(statement: StatementText | None, ontology: Ontology) -> Construct | None:
    if statement is None:
        return None
    return axiom_of(parse(statement), ontology.kinds)


def _without_annotations(statement: StatementText, ontology: Ontology) -> object:
    """Returns a value that is equal for two statements if only their annotations differ."""
    if has_named_subject(statement):
        return bare(statement)
    if axiom := _axiom(statement, ontology):
        return axiom.name, axiom.args
    return statement


def _grade_outside_owl(edit: Edit, axiom: Construct | None, predicate: Iri | None) -> tuple[ChangeKind, Impact]:
    """Grades a statement that is no logical axiom. If it uses OWL's terms all the same, it is taken to mean one."""
    if axiom or predicate == v.TYPE:
        return ChangeKind.ANNOTATION, impacts.NO_LOGIC
    looks_like_axiom = is_reserved(predicate) if predicate else uses_namespace([edit.text], v.owl.iri)
    if not looks_like_axiom:
        return ChangeKind.INDIVIDUAL, impacts.FACT
    if edit.old:
        return ChangeKind.AXIOM, impacts.INFERENCES_LOST
    return ChangeKind.AXIOM, impacts.ONLY_ADDS

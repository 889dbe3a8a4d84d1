"""Says what each edit of an entity that lives on means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..model import facts as f
from ..model import vocabulary as v
from ..model.axioms import NON_LOGICAL, Construct, axiom_of, is_reserved
from ..model.facts import Kind, first_term
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.statement import Anonymous, Node, parse
from ..model.terms import literal_parts
from ..phrases import listed, shortened
from . import impacts
from . import predicates as p
from .changes import Change, ChangeKind, Direction, Impact
from .logical_changes import LogicalChanges, verb_of

_SPACE_AT_AN_END = re.compile(r'"(?: (?![;{|\])])|(?<=[^>] "))')
_NOUNS = {ChangeKind.RELABELLED: "label", ChangeKind.DEFINITION: "definition", ChangeKind.SYNONYM: "synonym"}
_NOUNS |= {ChangeKind.MAPPING: "mapping"}


class Classifier:
    def __init__(self, comparison: Comparison, names: Names) -> None:
        self._comparison, self._names = comparison, names
        self._renderer = Renderer(names, comparison.new.kinds)
        self._logical = LogicalChanges(comparison, names)
        self._annotating: dict[str, bool] = {}

    def changes(self, entity: str, edits: Sequence[Edit]) -> list[Change]:
        changes, placing = [], []
        is_ontology = self._comparison.kind(entity) is Kind.ONTOLOGY
        for edit in edits:
            old, new = edit
            _, predicate, rest = (new or old or "").split(" ", 2) if edit.text[0] == "<" else ("", "", "[")
            if old and new and (trivial := self._trivial(entity, edit)):
                changes.append(trivial)
            elif is_ontology:
                changes.append(self._of_header(entity, edit, predicate))
            elif predicate in p.PARENTS and rest[0] == "<":
                placing.append(edit)
            elif rest[0] in '"<' and self._is_annotation(predicate):
                changes.append(self._of_annotation(entity, edit, predicate))
            else:
                changes.append(self._of_axiom(entity, edit, predicate))
        return [self._move(entity, placing), *changes] if placing else changes

    def _is_annotation(self, predicate: str) -> bool:
        if predicate not in self._annotating:
            kinds = self._comparison.new.kinds(predicate) or self._comparison.old.kinds(predicate)
            asserts = Kind.OBJECT_PROPERTY in kinds or Kind.DATA_PROPERTY in kinds or is_reserved(predicate)
            self._annotating[predicate] = (
                not asserts or predicate in v.BUILT_IN_ANNOTATIONS or predicate in p.TEXT_KINDS
            )
        return self._annotating[predicate]

    def _slot(self, entity: str, edit: Edit) -> str:
        subject, predicate, rest = edit.text.split(" ", 2)
        return (
            self._names(predicate)
            if subject == entity and rest[0] == '"'
            else self._renderer.line(edit.text, entity).slot
        )

    def _trivial(self, entity: str, edit: Edit) -> Change | None:
        old, new = edit.old or "", edit.new or ""
        if '"' in old and _may_differ_in_spacing(old + new) and _without_spacing(old) == _without_spacing(new):
            return Change(
                ChangeKind.WHITESPACE,
                entity,
                [edit],
                f"spacing in {self._slot(entity, edit)} changed",
                impacts.NO_LOGIC,
            )
        if _bare(old, self._comparison.old) == _bare(new, self._comparison.new):
            summary = f"annotations on {self._slot(entity, edit)} changed"
            return Change(ChangeKind.AXIOM_ANNOTATION, entity, [edit], summary, impacts.NO_LOGIC)
        return None

    def _of_header(self, entity: str, edit: Edit, predicate: str) -> Change:
        if predicate != v.IMPORTS:
            what = self._names(predicate) if predicate else "header"
            return Change(ChangeKind.HEADER, entity, [edit], f"{what} {verb_of(edit)}", impacts.NO_LOGIC)
        summary = f"import {self._names.prefixed(first_term(edit.text.split(' ', 2)[2]))} {verb_of(edit)}"
        return Change(
            ChangeKind.IMPORT, entity, [edit], summary, impacts.IMPORT_LOST if edit.old else impacts.ONLY_ADDS
        )

    def _value(self, text: str) -> str:
        value = first_term(text.split(" ", 2)[2])
        return f"“{shortened(one_line(literal_parts(value).text))}”" if value[0] == '"' else self._names(value)

    def _of_annotation(self, entity: str, edit: Edit, predicate: str) -> Change:
        old, new = edit
        if side := p.LISTED_SIDES.get(predicate):
            summary = f"{side} {self._value(edit.text)} {verb_of(edit)}"
            turn = None if old and new else Direction.TIGHTENED if old else Direction.LOOSENED
            return Change(side, entity, [edit], summary, impacts.CONSTRAINED if old else impacts.RELAXED, turn)
        kind = p.TEXT_KINDS.get(predicate, ChangeKind.ANNOTATION)
        noun = _NOUNS.get(kind) or self._names(predicate)
        if kind in (ChangeKind.ANNOTATION, ChangeKind.DEFINITION):
            summary = f"{noun} {verb_of(edit)}"
        elif old and new and (before := self._value(old)) != (after := self._value(new)):
            summary = (
                f"relabelled from {before} to {after}" if noun == "label" else f"{noun} {before} changed to {after}"
            )
        else:
            summary = f"{noun} {self._value(edit.text)} {verb_of(edit)}"
        return Change(
            kind, entity, [edit], summary, impacts.MAPPING if kind is ChangeKind.MAPPING else impacts.NO_LOGIC
        )

    def _move(self, entity: str, edits: list[Edit]) -> Change:
        old, new = self._comparison.old, self._comparison.new
        hierarchy = next(
            (f.Hierarchy(role) for edit in edits for role, _, _ in f.facts(edit.text)), f.Hierarchy.CLASSES
        )
        before, after = old.parents(hierarchy, entity), new.parents(hierarchy, entity)
        lost, gained = sorted(before - after), sorted(after - before)
        former, present = (listed([self._names(parent) for parent in side]) for side in (lost, gained))
        impact = impacts.ANCESTORS_KEPT if new.ancestors(hierarchy, entity).issuperset(lost) else impacts.PLACE_LOST
        turn = None
        if lost and gained:
            is_above = old.ancestors(hierarchy, entity).issuperset(gained)
            turn = (
                Direction.DEEPER
                if impact is impacts.ANCESTORS_KEPT
                else Direction.SHALLOWER
                if is_above
                else Direction.ACROSS
            )
            summary = f"moved under {present} ({turn}, from {former})"
        elif gained:
            summary = f"{'also ' * bool(before)}placed under {present}"
        elif lost:
            summary = f"no longer {'directly ' * (impact is impacts.ANCESTORS_KEPT)}under {former}"
        else:
            return Change(ChangeKind.AXIOM, entity, edits, "its place is stated differently", impacts.REWRITTEN)
        return Change(ChangeKind.MOVED, entity, edits, summary, impact, turn, tuple(gained))

    def _of_axiom(self, entity: str, edit: Edit, predicate: str) -> Change:
        old, new = (
            _axiom(text, side) for text, side in zip(edit, (self._comparison.old, self._comparison.new), strict=True)
        )
        axiom = new or old
        if predicate == v.TYPE and (axiom is None or axiom.name == "Declaration") and any(f.facts(edit.text)):
            return self._of_declaration(entity, edit)
        if axiom and axiom.name not in NON_LOGICAL:
            change = self._logical.change(entity, edit, old, new)
        elif predicate in (v.DOMAIN, v.RANGE):
            kind = ChangeKind.DOMAIN if predicate == v.DOMAIN else ChangeKind.RANGE
            change = Change(kind, entity, [edit], f"{kind} {verb_of(edit)}", impacts.NO_LOGIC)
        else:
            kind, impact = _outside_logic(edit, axiom, predicate)
            change = Change(kind, entity, [edit], f"{self._slot(entity, edit)} {verb_of(edit)}", impact)
        if change.kind in (ChangeKind.INDIVIDUAL, ChangeKind.ANNOTATION) and (inside := self._inside(edit)):
            change.summary = f"inside an anonymous individual: {inside}"
        return change

    def _of_declaration(self, entity: str, edit: Edit) -> Change:
        before, after = (
            set(side.kinds(entity)) - {Kind.PROPERTY} for side in (self._comparison.old, self._comparison.new)
        )
        if edit.old and before and after and not before & after:
            summary = f"was {listed(sorted(before))}, now {listed(sorted(after))}"
            return Change(ChangeKind.AXIOM, entity, [edit], summary, impacts.RETYPED)
        return Change(ChangeKind.DECLARATION, entity, [edit], f"declaration {verb_of(edit)}", impacts.NO_LOGIC)

    def _inside(self, edit: Edit) -> str:
        """The values that differ between two anonymous individuals."""
        if not (edit.old and edit.new):
            return ""
        before, after = ({*_leaves(s.pair.value if s.pair else s.subject)} for s in map(parse, (edit.old, edit.new)))
        parts = [
            f"{self._names(predicate)} {self._value(f'_ _ {value}')} {verb}"
            for verb, leaves in (("removed", before - after), ("added", after - before))
            for predicate, value in sorted(leaves)
        ]
        return listed(parts) if before and after else ""


def _leaves(node: Node | None) -> Iterator[tuple[str, str]]:
    for predicate, value, _ in node.pairs if isinstance(node, Anonymous) else ():
        yield from [(predicate, value)] if isinstance(value, str) else _leaves(value)


def _axiom(text: str | None, ontology: Ontology) -> Construct | None:
    return axiom_of(parse(text), ontology.kinds) if text else None


def _bare(text: str, ontology: Ontology) -> object:
    if text[0] == "<":
        return bare(text)
    axiom = _axiom(text, ontology)
    return axiom[:2] if axiom else text


def _may_differ_in_spacing(texts: str) -> bool:
    return not texts.isascii() or "\\" in texts or "  " in texts or _SPACE_AT_AN_END.search(texts) is not None


def _without_spacing(text: str) -> str:
    """Runs of spaces count as one, and as none at the ends of a text."""
    for escape in ("\\n", "\\t", "\\r", "\xa0"):
        text = text.replace(escape, " ")
    return " ".join(text.split()).replace('" ', '"').replace(' "', '"')


def _outside_logic(edit: Edit, axiom: Construct | None, predicate: str) -> tuple[ChangeKind, Impact]:
    if axiom or predicate == v.TYPE:
        return ChangeKind.ANNOTATION, impacts.NO_LOGIC
    if not is_reserved(predicate or v.THING) or (not predicate and v.owl.iri not in edit.text):
        return ChangeKind.INDIVIDUAL, impacts.FACT
    return ChangeKind.AXIOM, impacts.INFERENCES_LOST if edit.old else impacts.ONLY_ADDS

"""Looks through the statements that a bulk edit could have applied to, for those that it did not."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator
from difflib import SequenceMatcher
from typing import TypeAlias

from ...memory import set_of
from ...model.accessors import object_of, predicate_of, subject_of
from ...model.claims import claim_of
from ...model.facts import KIND, TWO_ENDED, Kind
from ...model.names import obo_namespace
from ...model.terms import iri_value, is_literal, lexical, split_iri
from ...model.types import Iri, StatementText, Term
from ...progress import Progress, tracked
from ..review import Review
from .axiom_notes import notes_said, odd_members
from .edits import BulkEdit, Fate, Outlier, Pattern
from .rules import gist_of
from .targets import ANNOTATING_OR_LABEL, Target, target_of
from .texts import shared_length
from .wording import Wording

_TASK = "Looking for exceptions"
_DIGIT = re.compile(r"\d")
_ALIKE = 0.8
_ByPredicate: TypeAlias = dict[Iri, list[StatementText]]


class Leftovers:
    """Finds, for the bulk edits of statements, every term that went another way."""

    def __init__(self, review: Review, progress: Progress) -> None:
        self._review = review
        self._progress = progress
        self._wording = Wording(review)

    def of(self, bulk: BulkEdit) -> Iterator[Outlier]:
        if bulk.pattern in (Pattern.ADDED, Pattern.SAME_ADDED):
            near = {outlier.entity: outlier for outlier in self._nearly_the_same(bulk)}
            yield from near.values()
            yield from self._lacking(bulk, near)
        if bulk.pattern is Pattern.AXIOM_ANNOTATIONS:
            yield from odd_members(self._review, bulk, self._wording)
        if target := target_of(self._review, bulk):
            yield from self._untouched(bulk, target)

    def _indexed(self, side: str, statements: Callable[[], Iterable[StatementText]]) -> _ByPredicate:
        def work() -> _ByPredicate:
            index: _ByPredicate = defaultdict(list)
            for statement in tracked(list(statements()), self._progress, _TASK, 2000):
                if predicate := predicate_of(statement):
                    index[predicate].append(statement)
            return dict(index)

        return self._review.remembered(("statements by predicate", side), work)

    def _matching(self, index: _ByPredicate, predicates: set[Iri], target: Target) -> dict[Iri, list[StatementText]]:
        found = defaultdict(list)
        for predicate in sorted(predicates):
            for statement in tracked(index.get(predicate, []), self._progress, _TASK, 1000):
                if target.clue in statement and (claim := claim_of(statement)) and target.matches(claim, statement):
                    found[claim.subject].append(statement)
        return found

    def _untouched(self, bulk: BulkEdit, target: Target) -> Iterator[Outlier]:
        comparison = self._review.comparison
        edited = {self._review.aligned(change.edits[0]).old for change in bulk.changes}
        predicates = set(filter(None, map(predicate_of, filter(None, edited))))
        present = self._matching(self._indexed("new", comparison.new.statements), predicates, target)
        removed = self._matching(self._indexed("removed", lambda: comparison.removed), predicates, target)
        added = self._review.remembered("added statements", lambda: set_of(comparison.added))
        usual = self._usual_value(bulk)
        for entity, statements in tracked(list(present.items()), self._progress, _TASK, 200):
            statement = min(statements, key=lambda text: (text in added, text))
            what = self._aimed_at(statement, entity, target, usual)
            if entity in removed or not added.issuperset(statements):
                yield Outlier(entity, Fate.KEPT, f"still has {what}", new=statement)
            else:
                yield Outlier(entity, Fate.NEWLY, f"newly has {what}", new=statement)
        if target.is_result is None:
            return
        results = {change.edits[0].new for change in bulk.changes}
        for entity, statements in tracked(list(removed.items()), self._progress, _TASK, 20):
            if entity not in present:
                for statement in sorted(set(statements) - edited):
                    fresh = added.intersection(comparison.new.about(entity)) - results
                    if outlier := self._fate_of(statement, bulk, target, fresh):
                        yield outlier
                        break

    def _usual_value(self, bulk: BulkEdit) -> Term | None:
        """Returns a value that the members got, if they all got its language or datatype."""
        if bulk.pattern in (Pattern.VALUE, Pattern.SAME_ADDED):
            return Term(bulk.rule.new[0])
        if bulk.pattern is Pattern.TAG and (statement := bulk.changes[0].edits[0].new):
            return object_of(statement)
        return None

    def _fate_of(
        self, statement: StatementText, bulk: BulkEdit, target: Target, fresh: set[StatementText]
    ) -> Outlier | None:
        """Says what became of a removed statement that is no member, unless the term has what the edit gives.

        `fresh` holds the term's new statements that belong to no member.
        """
        old = claim_of(statement)
        assert old
        assert target.is_result
        entity = old.subject
        new_side = self._review.comparison.new
        successors = {old.predicate, *bulk.rule.new} if bulk.pattern is Pattern.PROPERTY else {old.predicate}
        others = []
        for text in sorted(new_side.about(entity)):
            new = claim_of(text)
            if new is None or new.subject != entity:
                continue
            # That another of its texts has the right words or language says nothing about this one.
            may_be_heir = text in fresh or bulk.pattern is Pattern.VALUE or gist_of(new.value) == gist_of(old.value)
            if may_be_heir and target.is_result(old, new):
                return None
            if text in fresh and (new.predicate in successors or new.value == old.value):
                others.append(text)
        if others:
            expected = target.applied(_text_of(statement))
            heir = max(others, key=lambda text: shared_length(_text_of(text), expected))
            usual = self._usual_value(bulk) or old.value
            what = self._said(heir, entity, usual, shared_length(_text_of(heir), expected))
            return Outlier(entity, Fate.OTHER, f"has {what} instead", statement, heir)
        what = self._aimed_at(statement, entity, target, None)
        loss = f"lost {what}" if new_side.describes(entity) else f"was deleted, and had {what}"
        return Outlier(entity, Fate.LOST, loss, old=statement)

    def _aimed_at(self, statement: StatementText, entity: Iri, target: Target, usual: Term | None) -> str:
        """Names the part of a statement that the edit would have changed."""
        if target.notes:
            return notes_said(self._review, self._wording, statement, target.notes(statement))
        spot = target.spot.search(_text_of(statement)) if target.spot else None
        return self._said(statement, entity, usual, spot.start() if spot else 0)

    def _said(self, statement: StatementText, entity: Iri, usual: Term | None = None, place: int = 0) -> str:
        predicate = predicate_of(statement)
        assert predicate
        return f"{self._review.names(predicate)} {self._wording.told_from(statement, entity, usual, place)}"

    def _nearly_the_same(self, bulk: BulkEdit) -> Iterator[Outlier]:
        """Yields the terms that got a text which looks like a slip for the one that the members got."""
        rule, comparison = bulk.rule, self._review.comparison
        if rule.pattern is not Pattern.SAME_ADDED or not is_literal(rule.new[0]):
            return
        usual = Term(rule.new[0])
        usual_text = lexical(usual)
        matcher = SequenceMatcher(b=usual_text.casefold())
        members = set(bulk.entities)
        added = self._indexed("added", lambda: comparison.added).get(rule.predicate, [])
        for statement in tracked(added, self._progress, _TASK, 100):
            claim = claim_of(statement)
            if claim is None or claim.subject in members or claim.value == rule.new[0] or not is_literal(claim.value):
                continue
            own_text = lexical(claim.value)
            matcher.set_seq1(own_text.casefold())
            # Numbers and dates that differ in a digit are other values, and no slips.
            if _DIGIT.findall(own_text) == _DIGIT.findall(usual_text) and _is_alike(matcher):
                what = self._said(statement, claim.subject, usual, shared_length(own_text, usual_text))
                yield Outlier(claim.subject, Fate.OTHER, f"got {what}, which is nearly the same", new=statement)

    def _lacking(self, bulk: BulkEdit, told: Container[Iri]) -> Iterator[Outlier]:
        """Yields the terms of the members' kinds and namespaces that lack the annotation which the members got."""
        rule = bulk.rule
        if bulk.kind not in ANNOTATING_OR_LABEL or rule.predicate in TWO_ENDED:
            return
        new = self._review.comparison.new
        having = set()
        for statement in tracked(
            self._indexed("new", new.statements).get(rule.predicate, []), self._progress, _TASK, 1000
        ):
            if rule.pattern is Pattern.ADDED:
                having.add(subject_of(statement))
            elif rule.new[0] in statement and (claim := claim_of(statement)) and claim.value == rule.new[0]:
                having.add(claim.subject)
        what = f"has no {self._review.names(rule.predicate)}"
        if rule.pattern is Pattern.SAME_ADDED:
            what = f"does not have {self._said(bulk.changes[0].edits[0].text, bulk.entities[0])}"
        terms = self._review.remembered("terms by sort", self._terms_by_sort)
        count = 0
        for sort in {(new.kind(entity), _namespace(entity)) for entity in bulk.entities}:
            for entity in terms.get(sort, ()):
                if entity not in having and entity not in told:
                    yield Outlier(entity, Fate.LACKING, what)
                    count += 1
                    # So many are no exceptions, and nobody asks how many more there are.
                    if count >= len(bulk.entities):
                        return

    def _terms_by_sort(self) -> dict[tuple[Kind, str], list[Iri]]:
        new = self._review.comparison.new
        terms = defaultdict(list)
        for entity in tracked(list(new.entities_with(KIND)), self._progress, _TASK, 200):
            if new.describes(entity) and not new.is_deprecated(entity):
                terms[new.kind(entity), _namespace(entity)].append(entity)
        return terms


def _text_of(statement: StatementText) -> str:
    value = object_of(statement)
    return lexical(value) if is_literal(value) else ""


def _is_alike(matcher: SequenceMatcher[str]) -> bool:
    return matcher.real_quick_ratio() >= _ALIKE and matcher.quick_ratio() >= _ALIKE and matcher.ratio() >= _ALIKE


def _namespace(entity: Iri) -> str:
    value = iri_value(entity)
    return obo_namespace(value) or split_iri(value)[0]

"""Looks through the statements that a bulk edit could have applied to, for those that it did not."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator
from difflib import SequenceMatcher
from typing import TypeAlias

from ...memory import set_of
from ...model.accessors import predicate_of, subject_of
from ...model.claims import Claim, claim_of
from ...model.facts import KIND, TWO_ENDED, Kind
from ...model.names import obo_namespace
from ...model.terms import iri_value, is_literal, lexical, split_iri
from ...model.types import Iri, StatementText
from ...progress import Progress, tracked
from ..review import Review
from .edits import BulkEdit, Fate, Outlier, Pattern
from .targets import ANNOTATING_OR_LABEL, Target, target_of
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
        elif target := target_of(bulk):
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
        for entity, statements in tracked(list(present.items()), self._progress, _TASK, 200):
            statement = min(statements, key=lambda text: (text in added, text))
            if entity in removed or not added.issuperset(statements):
                yield Outlier(entity, Fate.KEPT, f"still has {self._said(statement, entity)}", new=statement)
            else:
                yield Outlier(entity, Fate.NEWLY, f"newly has {self._said(statement, entity)}", new=statement)
        if target.is_result is None:
            return
        for entity, statements in tracked(list(removed.items()), self._progress, _TASK, 20):
            if entity not in present:
                for statement in sorted(set(statements) - edited):
                    if outlier := self._fate_of(statement, bulk, target.is_result, added):
                        yield outlier
                        break

    def _fate_of(
        self,
        statement: StatementText,
        bulk: BulkEdit,
        is_result: Callable[[Claim, Claim], bool],
        added: set[StatementText],
    ) -> Outlier | None:
        """Says what became of a removed statement that is no member, unless the term has what the edit gives."""
        old = claim_of(statement)
        assert old
        entity = old.subject
        new_side = self._review.comparison.new
        successors = {old.predicate, *bulk.rule.new} if bulk.pattern is Pattern.PROPERTY else {old.predicate}
        others = []
        for text in sorted(new_side.about(entity)):
            new = claim_of(text)
            if new is None or new.subject != entity:
                continue
            if is_result(old, new):
                return None
            if text in added and (new.predicate in successors or new.value == old.value):
                others.append(text)
        if others:
            return Outlier(entity, Fate.OTHER, f"has {self._said(others[0], entity)} instead", statement, others[0])
        what = self._said(statement, entity)
        loss = f"lost {what}" if new_side.describes(entity) else f"was deleted, and had {what}"
        return Outlier(entity, Fate.LOST, loss, old=statement)

    def _said(self, statement: StatementText, entity: Iri) -> str:
        predicate = predicate_of(statement)
        assert predicate
        return f"{self._review.names(predicate)} {self._wording.value(statement, entity)}"

    def _nearly_the_same(self, bulk: BulkEdit) -> Iterator[Outlier]:
        """Yields the terms that got a text which looks like a slip for the one that the members got."""
        rule, comparison = bulk.rule, self._review.comparison
        if rule.pattern is not Pattern.SAME_ADDED or not is_literal(rule.new[0]):
            return
        matcher = SequenceMatcher(b=lexical(rule.new[0]).casefold())
        members = set(bulk.entities)
        added = self._indexed("added", lambda: comparison.added).get(rule.predicate, [])
        for statement in tracked(added, self._progress, _TASK, 100):
            claim = claim_of(statement)
            if claim is None or claim.subject in members or claim.value == rule.new[0] or not is_literal(claim.value):
                continue
            matcher.set_seq1(lexical(claim.value).casefold())
            # Numbers and dates that differ in a digit are other values, and no slips.
            if _DIGIT.findall(claim.value) == _DIGIT.findall(rule.new[0]) and _is_alike(matcher):
                text = f"got {self._said(statement, claim.subject)}, which is nearly the same"
                yield Outlier(claim.subject, Fate.OTHER, text, new=statement)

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


def _is_alike(matcher: SequenceMatcher[str]) -> bool:
    return matcher.real_quick_ratio() >= _ALIKE and matcher.quick_ratio() >= _ALIKE and matcher.ratio() >= _ALIKE


def _namespace(entity: Iri) -> str:
    value = iri_value(entity)
    return obo_namespace(value) or split_iri(value)[0]

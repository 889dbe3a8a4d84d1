"""Looks through the statements that a bulk edit could have applied to, for those that it did not."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ...memory import set_of
from ...model.accessors import predicate_of, subject_of
from ...model.claims import Claim, claim_of
from ...model.facts import KIND, TWO_ENDED, Kind
from ...model.names import obo_namespace
from ...model.terms import iri_value, is_iri, is_literal, lexical, split_iri
from ...model.types import Iri, StatementText
from ...progress import Progress, tracked
from ..changes import ChangeKind
from ..review import Review
from .edits import BulkEdit, Fate, Outlier, Pattern
from .rules import annotations_on, gist_of, tag_of
from .texts import identifier_prefix, whole_words, words_of
from .wording import Wording, respelt_words

_TASK = "Looking for exceptions"
_ANNOTATING = (ChangeKind.ANNOTATION, ChangeKind.DEFINITION, ChangeKind.SYNONYM, ChangeKind.MAPPING)
_ANNOTATING_OR_LABEL = frozenset({*_ANNOTATING, ChangeKind.RELABELLED})

_ByPredicate: TypeAlias = dict[Iri, list[StatementText]]


class _Target(NamedTuple):
    """What a bulk edit was aimed at."""

    # Tells whether a statement with one of the members' properties is of the sort that was edited.
    matches: Callable[[Claim, StatementText], bool]
    # Tells whether a new claim is what the edit makes of an old one. None if the edit only takes away.
    is_result: Callable[[Claim, Claim], bool] | None = None
    # A text that every matching statement holds, which turns most others away quickly.
    clue: str = ""


class Leftovers:
    """Finds, for the bulk edits of statements, every term that went another way."""

    def __init__(self, review: Review, progress: Progress) -> None:
        self._review = review
        self._progress = progress
        self._wording = Wording(review)

    def of(self, bulk: BulkEdit) -> Iterator[Outlier]:
        if bulk.pattern in (Pattern.ADDED, Pattern.SAME_ADDED):
            yield from self._lacking(bulk)
        elif target := _target_of(bulk):
            yield from self._untouched(bulk, target)

    def _indexed(self, side: str, statements: Callable[[], Iterable[StatementText]]) -> _ByPredicate:
        def work() -> _ByPredicate:
            index: _ByPredicate = defaultdict(list)
            for statement in tracked(list(statements()), self._progress, _TASK, 2000):
                if predicate := predicate_of(statement):
                    index[predicate].append(statement)
            return dict(index)

        return self._review.remembered(("statements by predicate", side), work)

    def _matching(self, index: _ByPredicate, predicates: set[Iri], target: _Target) -> dict[Iri, list[StatementText]]:
        found = defaultdict(list)
        for predicate in sorted(predicates):
            for statement in tracked(index.get(predicate, []), self._progress, _TASK, 1000):
                if target.clue in statement and (claim := claim_of(statement)) and target.matches(claim, statement):
                    found[claim.subject].append(statement)
        return found

    def _untouched(self, bulk: BulkEdit, target: _Target) -> Iterator[Outlier]:
        comparison = self._review.comparison
        edited = {self._review.aligned(change.edits[0]).old for change in bulk.changes}
        predicates = set(filter(None, map(predicate_of, filter(None, edited))))
        present = self._matching(self._indexed("new", comparison.new.statements), predicates, target)
        removed = self._matching(self._indexed("removed", lambda: comparison.removed), predicates, target)
        added = self._review.remembered("added statements", lambda: set_of(comparison.added))
        for entity, statements in tracked(list(present.items()), self._progress, _TASK, 200):
            statement = min(statements)
            if entity in removed or not added.issuperset(statements):
                yield Outlier(entity, Fate.KEPT, f"still has {self._said(statement, entity)}", new=statement)
            else:
                yield Outlier(entity, Fate.NEWLY, f"newly has {self._said(statement, entity)}", new=statement)
        if target.is_result is None:
            return
        for entity, statements in tracked(list(removed.items()), self._progress, _TASK, 20):
            if entity not in present:
                for statement in sorted(set(statements) - edited):
                    if outlier := self._fate_of(statement, target.is_result, added):
                        yield outlier
                        break

    def _fate_of(
        self, statement: StatementText, is_result: Callable[[Claim, Claim], bool], added: set[StatementText]
    ) -> Outlier | None:
        """Says what became of a removed statement that is no member, unless the term has what the edit gives."""
        old = claim_of(statement)
        assert old
        entity = old.subject
        new_side = self._review.comparison.new
        others = []
        for text in sorted(new_side.about(entity)):
            new = claim_of(text)
            if new is None or new.subject != entity:
                continue
            if is_result(old, new):
                return None
            if text in added and (new.predicate == old.predicate or new.value == old.value):
                others.append(text)
        if others:
            return Outlier(entity, Fate.OTHER, f"has {self._said(others[0], entity)} instead", statement, others[0])
        what = self._said(statement, entity)
        text = f"lost {what}" if new_side.describes(entity) else f"was deleted, and had {what}"
        return Outlier(entity, Fate.LOST, text, old=statement)

    def _said(self, statement: StatementText, entity: Iri) -> str:
        predicate = predicate_of(statement)
        assert predicate
        return f"{self._review.names(predicate)} {self._wording.value(statement, entity)}"

    def _lacking(self, bulk: BulkEdit) -> Iterator[Outlier]:
        """Yields the terms of the members' kinds and namespaces that lack the annotation which the members got."""
        rule = bulk.rule
        if bulk.kind not in _ANNOTATING_OR_LABEL or rule.predicate in TWO_ENDED:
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
                if entity not in having:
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


def _namespace(entity: Iri) -> str:
    value = iri_value(entity)
    return obo_namespace(value) or split_iri(value)[0]


def _text(claim: Claim) -> str:
    return lexical(claim.value) if is_literal(claim.value) or is_iri(claim.value) else ""


def _target_of(bulk: BulkEdit) -> _Target | None:
    """Returns None for an edit of which one cannot say what else it should have applied to."""
    rule = bulk.rule
    old = rule.old[0] if rule.old else ""
    new = rule.new[0] if rule.new else ""
    match rule.pattern:
        case Pattern.VALUE:
            return _Target(
                lambda claim, _: claim.value == old,
                lambda _, after: after.predicate == rule.predicate and after.value == new,
                clue=old,
            )
        case Pattern.PROPERTY:
            return _Target(
                lambda *_: True,
                lambda before, after: after.predicate == new and gist_of(after.value) == gist_of(before.value),
            )
        case Pattern.TAG:
            return _Target(
                lambda claim, _: is_literal(claim.value) and tag_of(claim.value) == old,
                lambda before, after: (
                    after.predicate == before.predicate and is_literal(after.value) and tag_of(after.value) == new
                ),
            )
        case Pattern.WORDS if old.strip():
            went = whole_words(old)
            # "colour" to "colour vision" leaves the old words in every member.
            if went.search(new):
                return None
            return _Target(
                lambda claim, _: went.search(_text(claim)) is not None,
                lambda before, after: after.predicate == before.predicate and new in _text(after),
                clue=max(words_of(old), key=len, default=""),
            )
        case Pattern.SPELLING:
            words = {word for word, _ in respelt_words(bulk.changes)}
            return _Target(lambda claim, _: not words.isdisjoint(words_of(_text(claim))))
        case Pattern.SPACING:
            return _Target(lambda claim, _: is_literal(claim.value) and _has_stray_spaces(lexical(claim.value)))
        case Pattern.SAME_REMOVED:
            return _Target(lambda claim, _: claim.value == old, clue=old)
        case Pattern.IDS_REMOVED:
            return _Target(lambda claim, _: identifier_prefix(_text(claim)) == old, clue=old)
        case Pattern.REMOVED if bulk.kind in _ANNOTATING_OR_LABEL:
            return _Target(lambda *_: True)
        case Pattern.AXIOM_ANNOTATIONS if dropped := set(rule.old) - set(rule.new):
            return _Target(lambda _, text: not dropped.isdisjoint(annotations_on(text).values()))
    return None


def _has_stray_spaces(text: str) -> bool:
    return text != text.strip() or "  " in text

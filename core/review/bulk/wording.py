"""Puts the rule of a bulk edit into words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...model import vocabulary as v
from ...model.accessors import object_of, predicate_of
from ...model.exact import told_apart, visible
from ...model.names import one_line, printable
from ...model.renderer import Renderer
from ...model.statement import Node
from ...model.terms import is_iri, is_literal, lexical
from ...model.types import Iri, StatementText, Term
from ...phrases import listed, shortened
from ..changes import Change, ChangeKind
from ..review import Review
from .edits import BulkEdit, Pattern, Rule
from .rules import SEVERAL, tag_of
from .texts import changed_words, without_shared_ends

_LONGEST_VALUE = 70
_PLAIN = {
    Pattern.DELETED: "deleted",
    Pattern.DEPRECATED: "deprecated",
    Pattern.MERGED: "merged into others",
    Pattern.REVIVED: "no longer deprecated",
}
_AXIOM_NOUNS = {
    (v.SUBCLASS_OF, ChangeKind.RESTRICTION): "restriction",
    (v.EQUIVALENT_CLASS, ChangeKind.RESTRICTION): "logical definition",
    (v.TYPE, ChangeKind.DECLARATION): "declaration",
    (v.TYPE, ChangeKind.CHARACTERISTICS): "characteristic",
}
_ADDING = (Pattern.SAME_ADDED, Pattern.IDS_ADDED, Pattern.ADDED)


class Wording:
    """Makes bulk edits of rules and their changes, with the names of one review."""

    def __init__(self, review: Review) -> None:
        self._review = review
        self._names = review.names
        self._renderer = Renderer(review.names, review.comparison.new.kinds)

    def bulk_edit(self, rule: Rule, changes: list[Change]) -> BulkEdit:
        if rule.pattern is Pattern.CREATED:
            noun = self._review.noun(changes[0].entity)
            if rule.predicate == v.DEPRECATED:
                return BulkEdit(rule, changes, "added as obsolete", (noun, plural(noun)))
            what = f"under {self.listed(rule.new)}" if rule.new else ""
            return BulkEdit(rule, changes, what, (f"new {noun}", f"new {plural(noun)}"))
        return BulkEdit(rule, changes, self._what(rule, changes))

    def listed(self, entities: Sequence[str]) -> str:
        return listed([self._names(Iri(Term(entity))) for entity in entities])

    def node(self, value: Node) -> str:
        if is_literal(value):
            return _quoted(lexical(value))
        return self._names(value) if is_iri(value) else "[…]"

    def told_from(self, statement: StatementText, entity: Iri, usual: Term | None, place: int = 0) -> str:
        """Names a statement's value so that it cannot be taken for the usual one. A long text is shown at `place`."""
        value = object_of(statement)
        if is_literal(value):
            said = _quoted(lexical(value), place)
            if is_literal(usual) and tag_of(usual) != tag_of(value):
                said += f" with {self.tag(tag_of(value))}"
            return said
        if is_iri(value) and is_iri(usual):
            return told_apart([value, usual], self._names).get(value) or self._names(value)
        return self.value(statement, entity)

    def value(self, statement: StatementText, entity: Iri) -> str:
        """Names the value that a statement gives."""
        value = object_of(statement)
        if is_literal(value):
            return _quoted(lexical(value))
        if is_iri(value):
            return self._names(value)
        return shortened(one_line(self._renderer.line(statement, entity).value), _LONGEST_VALUE)

    def tag(self, tag: str) -> str:
        if not tag:
            return "no language or datatype"
        return f"datatype {self._names(tag)}" if is_iri(tag) else f"language tag @{printable(tag)}"

    def _what(self, rule: Rule, changes: list[Change]) -> str:
        verb = "added" if rule.pattern in _ADDING else "removed"
        first = changes[0]
        match rule.pattern:
            case Pattern.MOVED:
                return self._move(rule)
            case Pattern.PROPERTY:
                return self._replaced_property(rule, changes)
            case Pattern.VALUE:
                return self._changed_value(rule, changes)
            case Pattern.TAG:
                return f"{self._changed_tag(rule.old[0], rule.new[0])} in {self._properties(changes)}"
            case Pattern.SPACING:
                return f"spacing changed in {self._properties(changes)}"
            case Pattern.CASE:
                return f"capitals changed in {self._names(rule.predicate)}"
            case Pattern.SPELLING:
                return f"{rule.new[0]} spelling in {self._properties(changes)}, such as {_commonest_word(changes)}"
            case Pattern.WORDS:
                return f"{_changed_words(rule.old[0], rule.new[0])} in {self._names(rule.predicate)}"
            case Pattern.AXIOM_ANNOTATIONS:
                return f"{self._changed_annotations(rule)} on {self._names(rule.predicate)} axioms"
            case Pattern.SAME_ADDED | Pattern.SAME_REMOVED:
                value = self.value(self._review.aligned(first.edits[0]).text, first.entity)
                return f"{self.noun(rule, first)} {value} {verb}"
            case Pattern.IDS_ADDED | Pattern.IDS_REMOVED:
                return f"{self._names(rule.predicate)} “{printable((rule.old or rule.new)[0])}…” {verb}"
            case Pattern.ADDED | Pattern.REMOVED:
                return f"{self.noun(rule, first)} {verb}, with various values"
            case Pattern.RENAMED:
                return "IRI changed" + "".join(rule.new)
        return _PLAIN[rule.pattern]

    def noun(self, rule: Rule, change: Change) -> str:
        return _AXIOM_NOUNS.get((rule.predicate, change.kind)) or self._names(rule.predicate)

    def _properties(self, changes: list[Change]) -> str:
        counts = Counter(predicate_of(change.edits[0].text) for change in changes)
        names = [self._names(predicate) if predicate else "other axioms" for predicate, _ in counts.most_common()]
        return listed(names, most=3)

    def _move(self, rule: Rule) -> str:
        went = "various parents" if rule.old == SEVERAL else self.listed(rule.old)
        came = "various parents" if rule.new == SEVERAL else self.listed(rule.new)
        if went and came:
            return f"moved from {went} to {came}"
        return f"placed under {came}" if came else f"no longer directly under {went}"

    def _replaced_property(self, rule: Rule, changes: list[Change]) -> str:
        old, new = Iri(Term(rule.old[0])), Iri(Term(rule.new[0]))
        name = self._names if self._names(old) != self._names(new) else self._names.prefixed
        values: Counter[tuple[Iri, Term | None]] = Counter()
        for change in changes:
            went, came = self._review.aligned(change.edits[0])
            if went:
                values[change.entity, object_of(went)] += 1
            if came:
                values[change.entity, object_of(came)] -= 1
        remark = ", with values written differently" if any(values.values()) else ""
        return f"{name(old)} replaced by {name(new)}{remark}"

    def _changed_value(self, rule: Rule, changes: list[Change]) -> str:
        change = changes[0]
        old, new = self._review.aligned(change.edits[0])
        # An addition follows a removal that stands alone.
        new = new or changes[1].edits[0].text
        assert old
        went, came = self.value(old, change.entity), self.value(new, change.entity)
        if is_literal(rule.old[0]) and is_literal(rule.new[0]):
            went, came = map(_quoted, without_shared_ends(lexical(rule.old[0]), lexical(rule.new[0])))
        if went == came:
            before, after = Term(rule.old[0]), Term(rule.new[0])
            if is_iri(before) and is_iri(after):
                went, came = self._names.prefixed(before), self._names.prefixed(after)
            elif is_literal(before) and is_literal(after):
                return f"{self.noun(rule, change)} changed in the same way within {came}"
        elif is_literal(rule.old[0]) and is_literal(rule.new[0]) and tag_of(rule.old[0]) != tag_of(rule.new[0]):
            came += f" with {self.tag(tag_of(rule.new[0]))}"
        return f"{self.noun(rule, change)} changed from {went} to {came}"

    def _changed_tag(self, old: str, new: str) -> str:
        if old and new:
            return f"{self.tag(old)} changed to {self.tag(new)}"
        return f"{self.tag(new)} added" if new else f"{self.tag(old)} removed"

    def _changed_annotations(self, rule: Rule) -> str:
        if rule.old == rule.new:
            return f"{self.listed(rule.old)} changed"
        if rule.old and rule.new:
            return f"{self.listed(rule.old)} replaced by {self.listed(rule.new)}"
        return f"{self.listed(rule.new)} added" if rule.new else f"{self.listed(rule.old)} removed"


def plural(noun: str) -> str:
    if noun.endswith("y"):
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith("s") else f"{noun}s"


def _quoted(text: str, place: int = 0) -> str:
    """A long text keeps what lies around `place`, or else its start and its end, where two addresses differ."""
    half = _LONGEST_VALUE // 2
    if len(text) > _LONGEST_VALUE:
        if place < half // 2:
            text = f"{text[:half]}…{text[-half:]}"
        elif place < half:
            text = f"{text[:_LONGEST_VALUE]}…"
        elif place + half < len(text):
            text = f"…{text[place - half : place + half]}…"
        else:
            text = f"…{text[-_LONGEST_VALUE:]}"
    return f"“{printable(visible(text))}”"


def _changed_words(old: str, new: str) -> str:
    if old and new:
        return f"“{printable(old)}” changed to “{printable(new)}”".replace("\n", "↵")
    verb = "added" if new else "removed"
    return f"“{printable(old or new)}” {verb}".replace("\n", "↵")


def respelt_words(changes: Sequence[Change]) -> Counter[tuple[str, str]]:
    """Counts the words that some changes of spelling replaced, each with its successor."""
    counts: Counter[tuple[str, str]] = Counter()
    for change in changes:
        old, new = (object_of(statement) for statement in change.edits[0] if statement)
        if old and new:
            counts.update(changed_words(lexical(old), lexical(new)))
    return counts


def _commonest_word(changes: list[Change]) -> str:
    (old, new), _ = respelt_words(changes[:50]).most_common(1)[0]
    return f"“{printable(new)}” for “{printable(old)}”"

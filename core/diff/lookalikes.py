"""Sees to it that no removed statement reads like an added one of the same entity."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from ..model.accessors import iris_in
from ..model.exact import Detail, ExactRenderer, told_apart
from ..model.names import Names
from ..model.renderer import Line, Renderer
from ..model.statement import statement_id
from ..model.types import Iri, StatementText
from .structural import Comparison

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2064\ufeff]")


def reading_of(text: str) -> str:
    """Returns a text as the eye takes it, which is without the kind and amount of its white space."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def lookalikes_of(comparison: Comparison, names: Names) -> Lookalikes:
    """Returns the one that a comparison keeps, so that each row of a table need not render all of its entity."""
    kept = comparison.lookalikes
    if kept is None or kept.names is not names:
        kept = comparison.lookalikes = Lookalikes(comparison, names)
    return kept


class Lookalikes:
    def __init__(self, comparison: Comparison, names: Names) -> None:
        self.names = names
        # Holding the comparison itself would make a cycle, and so delay freeing it.
        self._groups = comparison.groups
        self._old_kinds, self._new_kinds = comparison.old.kinds, comparison.new.kinds
        self._old, self._new = Renderer(names, self._old_kinds), Renderer(names, self._new_kinds)
        self._details: dict[Iri, dict[StatementText, Detail]] = {}
        # The lines of the entity that was looked at last, which a report asks for next.
        self._latest: tuple[Iri | None, dict[StatementText, Line]] = (None, {})

    def line(self, statement: StatementText, entity: Iri, *, is_old: bool) -> Line:
        if detail := self.detail(statement, entity):
            kinds = self._old_kinds if is_old else self._new_kinds
            return ExactRenderer(self.names, kinds, detail).line(statement, entity)
        latest, lines = self._latest
        if latest == entity and statement in lines:
            return lines[statement]
        return (self._old if is_old else self._new).line(statement, entity)

    def detail(self, statement: StatementText, entity: Iri) -> Detail | None:
        """Returns what more must be shown of a statement, if it would read like one of the other side."""
        details = self._details.get(entity)
        if details is None:
            details = self._details[entity] = self._find_details(entity)
        return details.get(statement)

    def _find_details(self, entity: Iri) -> dict[StatementText, Detail]:
        removed, added = self._groups.get(entity) or ([], [])
        if not (removed and added):
            return {}
        before = {statement: self._old.line(statement, entity) for statement in removed}
        after = {statement: self._new.line(statement, entity) for statement in added}
        self._latest = (entity, before | after)
        details = {}
        for olds, news in _alike(before, after):
            details.update(self._tell_apart(entity, olds, news))
        return details

    def _tell_apart(
        self, entity: Iri, removed: list[StatementText], added: list[StatementText]
    ) -> dict[StatementText, Detail]:
        """Tries one means after another, the least obtrusive first."""
        statements = removed + added
        names = told_apart({term for statement in statements for term in iris_in(statement)}, self.names)
        for detail in (Detail(names), Detail(names, shows_literals=True)):
            old, new = (ExactRenderer(self.names, kinds, detail) for kinds in (self._old_kinds, self._new_kinds))
            before = {statement: old.line(statement, entity) for statement in removed}
            after = {statement: new.line(statement, entity) for statement in added}
            if not any(_alike(before, after)):
                return dict.fromkeys(statements, detail)
        return {
            statement: Detail(names, remark=self._remark(statement, added if statement in removed else removed))
            for statement in statements
        }

    def _remark(self, statement: StatementText, others: list[StatementText]) -> str:
        """Names what a statement has in RDF that its look-alikes have not."""
        own = self._words(statement)
        for other in others:
            own = [words for words in own if words not in self._words(other)]
        if own:
            return f"in RDF with {', '.join(own)}"
        if any(set(self._words(other)) > set(self._words(statement)) for other in others):
            return "in fewer triples"
        return f"spelling {statement_id(statement)[:6]}"

    def _words(self, statement: StatementText) -> list[str]:
        """Returns the predicate and object of each triple, but for links between blank nodes."""
        found = [re.sub(r"^\S+ ", "", triple) for triple in self._new.triples(statement)]
        return list(dict.fromkeys(re.sub(r" _:\S+$", "", words) for words in found))


def _alike(
    before: dict[StatementText, Line], after: dict[StatementText, Line]
) -> Iterator[tuple[list[StatementText], list[StatementText]]]:
    """Yields the removed and the added statements that share a reading."""
    removed, added = _by_reading(before), _by_reading(after)
    for reading in removed.keys() & added.keys():
        yield removed[reading], added[reading]


def _by_reading(lines: dict[StatementText, Line]) -> dict[str, list[StatementText]]:
    statements = defaultdict(list)
    for statement, line in lines.items():
        statements[reading_of(str(line))].append(statement)
    return statements

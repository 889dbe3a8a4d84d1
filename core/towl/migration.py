"""What instance data becomes under a newer version of its schema."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..edit.draft import Draft
from ..history.revert import review_of
from ..imports.resolver import borrowed_statements
from ..imports.stored import stored_imports
from ..merge.renumber import renamed
from ..model import vocabulary as v
from ..model.axioms import is_declaration, is_reserved
from ..model.names import Names
from ..model.renderer import described
from ..model.statement import mentioned, parse, text_of
from ..model.terms import is_literal
from ..phrases import counted
from ..review.notes import rename_answers
from ..review.renames import Renaming
from ..store.records import Version
from ..store.store import Store
from .links import holding
from .literals import retyped
from .targets import stated

_SHOWN = 5


class Migrated(NamedTuple):
    source: Version
    draft: Draft
    # Each a line for the preview.
    changes: list[str]
    losses: list[str]
    # The renames that nobody has confirmed.
    guesses: list[str]
    is_changed: bool

    @property
    def lines(self) -> list[str]:
        return [*self.changes, *self.guesses, *self.losses]


class Migration:
    """To the last version of `line`. `known` has the successors that this very change gave its entities."""

    def __init__(self, store: Store, line: list[Version], known: Mapping[str, str] | None = None) -> None:
        self._store, self._line, self._known = store, line, dict(known or {})
        self.schema = store.snapshot(line[-1])
        self._answers = [pair for pair, is_confirmed in rename_answers(store, line[-1]._model).items() if is_confirmed]
        self._renamings: dict[int, Renaming] = {}
        self._guessed: set[str] = set()

    def _stays(self, term: str) -> bool:
        is_merged = self.schema.is_deprecated(term) and any(old == term for old, _ in self._answers)
        return is_reserved(term) or (bool(self.schema.describes(term) or self.schema.kinds(term)) and not is_merged)

    def successor(self, term: str) -> str | None:
        """None if the schema dropped it. What was never the schema's stays as it is."""
        store, line, first = self._store, self._line, term
        if term in self._known and self._stays(self._known[term]):
            return self._known[term]
        seen = set()
        while not self._stays(term):
            if term in seen:
                return None
            seen.add(term)
            ever = self.schema.index.numbers_about(term)
            last = (
                next((n for n in reversed(range(len(line))) if ever.intersect(store.numbers(line[n]))), None)
                if ever
                else None
            )
            if last is None and term == first:
                return term
            if given := [new for old, new in self._answers if old == term]:
                term = max(given, key=self.schema.describes)
            elif last is not None and (rename := self._renaming(last).cause(term)):
                self._guessed.update([first] * (not rename.is_confirmed))
                term = self._renaming(last).forward(term)
        return term

    def _renaming(self, position: int) -> Renaming:
        if position not in self._renamings:
            old, new = map(self._store.snapshot, self._line[position : position + 2])
            self._renamings[position] = review_of(self._store, self._line[0]._model, old, new).renaming
        return self._renamings[position]

    def of(self, source: Version) -> Migrated:
        store = self._store
        data, before = store.snapshot(source), store.snapshot(holding(self._line, source.valid_from))
        earlier = [before, *map(store.snapshot, self._line[-2:-1])]
        texts, names = data.statements(), Names(*earlier, self.schema, data)
        fates = {term: self.successor(term) for term in {term for text in texts for term in mentioned(text)}}
        renames = {old: new for old, new in fates.items() if new and new != old}
        gone = {term for term, new in fates.items() if new is None}
        ranges = {
            new: now[0]
            for old, new in fates.items()
            if new
            and len(now := stated(self.schema, new, v.RANGE)) == 1
            and now[0] in v.xsd
            and any(stated(each, old, v.RANGE) != now for each in earlier if each.describes(old))
        }
        kept, lost, converted = set(), [], 0
        for text in texts:
            new = None if gone and not gone.isdisjoint(mentioned(text)) else renamed(text, renames) if renames else text
            typed = _in_range(new, ranges) if new and ranges else new
            converted += typed not in (None, new)
            if typed:
                kept.add(typed)
            elif not is_declaration(text):
                lost.append(text)
        draft = Draft(kept, data.prefixes, borrowed_statements(stored_imports(store, source)))
        draft.renames = renames
        told = {
            old: f"{names.prefixed(old)} becomes {Names(self.schema).prefixed(new)}"
            for old, new in sorted(renames.items())
        }
        changes = [
            f"{line} in {counted(sum(old in text for text in texts), 'statement')}" for old, line in told.items()
        ]
        changes += [f"{counted(converted, 'value gets', 'values get')} another datatype"] * bool(converted)
        losses = [f"drops “{line}”" for line in described(data, names, lost[:_SHOWN])]
        losses += [f"drops {counted(len(lost) - _SHOWN, 'more statement')}"] * (len(lost) > _SHOWN)
        guesses = [f"that {line} is a guess" for old, line in told.items() if old in self._guessed]
        return Migrated(source, draft, changes, losses, guesses, kept != set(texts))


def _in_range(text: str, ranges: Mapping[str, str]) -> str | None:
    if text.split(" ", 2)[1] not in ranges:
        return text
    statement = parse(text)
    pair = statement.pair
    if pair is None or not is_literal(pair.value):
        return text
    value = retyped(str(pair.value), ranges[pair.predicate])
    return value and text_of(statement._replace(pair=pair._replace(value=value)))

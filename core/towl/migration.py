"""What instance data becomes under a newer version of its schema."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

from ..edit.draft import Draft
from ..imports.resolver import borrowed_statements
from ..imports.stored import stored_imports
from ..merge.renumber import renamed
from ..model import vocabulary as v
from ..model.accessors import iris_in, object_of, predicate_of
from ..model.axioms import is_declaration, is_reserved
from ..model.entity_statements import stated, with_value
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.renderer import described
from ..model.terms import is_literal
from ..model.types import Iri, StatementText
from ..phrases import counted
from ..review.notes import rename_answers
from ..review.renames import Renaming
from ..review.stored import review_of
from ..store.records import Version
from ..store.store import Store
from .links import schema_valid_at
from .literals import retyped

_MOST_LOSSES_SHOWN = 5


class Migrated(NamedTuple):
    """A version of instances as it is under the newer schema, with the lines that preview it."""

    source: Version
    draft: Draft
    changes: list[str]
    losses: list[str]
    # The renames that nobody has confirmed.
    guesses: list[str]
    is_changed: bool

    @property
    def lines(self) -> list[str]:
        return [*self.changes, *self.guesses, *self.losses]


class _Converted(NamedTuple):
    kept: set[StatementText]
    lost: list[StatementText]
    retyped_count: int


class Migration:
    """Migrates instances to the last of a line of schema versions.

    `known` has the successors that the change which made that version gave its entities.
    """

    def __init__(self, store: Store, line: list[Version], known: Mapping[Iri, Iri] | None = None) -> None:
        self.line = line
        self.schema = store.snapshot(line[-1])
        self._store = store
        self._known = dict(known or {})
        self._schema_model = store.model_of(line[-1])
        self._confirmed: dict[Iri, list[Iri]] = {}
        for (old, new), is_confirmed in rename_answers(store, self._schema_model).items():
            if is_confirmed:
                self._confirmed.setdefault(old, []).append(new)
        self._renamings: dict[int, Renaming] = {}
        self._guessed: set[Iri] = set()

    def successor(self, term: Iri) -> Iri | None:
        """Returns what a term has become, or None if the schema dropped it. What was never the schema's stays."""
        if term in self._known and self._is_current(self._known[term]):
            return self._known[term]
        current = term
        seen = set()
        while not self._is_current(current):
            if current in seen:
                return None
            seen.add(current)
            last_seen = self._last_position_of(current)
            if last_seen is None and current == term:
                return term
            if current in self._confirmed:
                current = max(self._confirmed[current], key=self.schema.describes)
            elif last_seen is not None and (rename := self._renaming_after(last_seen).cause(current)):
                if not rename.is_confirmed:
                    self._guessed.add(term)
                current = self._renaming_after(last_seen).forward(current)
        return current

    def _is_current(self, term: Iri) -> bool:
        if is_reserved(term):
            return True
        # OBO keeps a merged term as a deprecated pointer.
        if self.schema.is_deprecated(term) and term in self._confirmed:
            return False
        return self.schema.describes(term) or bool(self.schema.kinds(term))

    def _last_position_of(self, term: Iri) -> int | None:
        """Returns the position in the line of the last version that says anything about a term."""
        numbers = self.schema.index.numbers_about(term)
        if numbers:
            for position in reversed(range(len(self.line))):
                if numbers.intersect(self._store.numbers(self.line[position])):
                    return position
        return None

    def _renaming_after(self, position: int) -> Renaming:
        if position not in self._renamings:
            old = self._store.snapshot(self.line[position])
            new = self._store.snapshot(self.line[position + 1])
            self._renamings[position] = review_of(self._store, self._schema_model, old, new).renaming
        return self._renamings[position]

    def migrate(self, source: Version) -> Migrated:
        """Works out what a version of instances becomes. Nothing is saved."""
        store = self._store
        instances = store.snapshot(source)
        statements = instances.statements()
        earlier_schemas = [store.snapshot(schema_valid_at(self.line, source.valid_from))]
        if len(self.line) > 1:
            earlier_schemas.append(store.snapshot(self.line[-2]))

        usage_counts: Counter[Iri] = Counter()
        for statement in statements:
            usage_counts.update(set(iris_in(statement)))
        successors = {term: self.successor(term) for term in usage_counts}
        renames = {old: new for old, new in successors.items() if new and new != old}
        dropped = {term for term, new in successors.items() if new is None}
        converted = _convert(statements, renames, dropped, self._changed_ranges(successors, earlier_schemas))
        draft = Draft(converted.kept, instances.prefixes, borrowed_statements(stored_imports(store, source)))
        draft.renames = renames

        names = Names(*earlier_schemas, self.schema, instances)
        new_names = Names(self.schema)
        changes = []
        guesses = []
        for old, new in sorted(renames.items()):
            rename = f"{names.prefixed(old)} becomes {new_names.prefixed(new)}"
            changes.append(f"{rename} in {counted(usage_counts[old], 'statement')}")
            if old in self._guessed:
                guesses.append(f"that {rename} is a guess")
        if converted.retyped_count:
            changes.append(f"{counted(converted.retyped_count, 'value gets', 'values get')} another datatype")
        return Migrated(
            source=source,
            draft=draft,
            changes=changes,
            losses=_loss_lines(instances, names, converted.lost),
            guesses=guesses,
            is_changed=converted.kept != set(statements),
        )

    def _changed_ranges(self, successors: Mapping[Iri, Iri | None], earlier: Collection[Ontology]) -> dict[Iri, Iri]:
        """Returns the datatype of each property that has exactly one now, and had another before."""
        changed = {}
        for old, new in successors.items():
            if new is None:
                continue
            ranges = stated(self.schema, new, v.RANGE)
            if len(ranges) != 1 or ranges[0] not in v.xsd:
                continue
            for schema in earlier:
                if schema.describes(old) and stated(schema, old, v.RANGE) != ranges:
                    changed[new] = Iri(ranges[0])
        return changed


def _convert(
    statements: Collection[StatementText], renames: Mapping[Iri, Iri], dropped: set[Iri], ranges: Mapping[Iri, Iri]
) -> _Converted:
    kept = set()
    lost = []
    retyped_count = 0
    for statement in statements:
        if dropped and not dropped.isdisjoint(iris_in(statement)):
            # The declaration of a term that is gone holds no data.
            if not is_declaration(statement):
                lost.append(statement)
            continue
        respelled = renamed(statement, renames) if renames else statement
        fitted = _fit_to_range(respelled, ranges) if ranges else respelled
        if fitted is None:
            lost.append(statement)
            continue
        kept.add(fitted)
        if fitted != respelled:
            retyped_count += 1
    return _Converted(kept, lost, retyped_count)


def _fit_to_range(statement: StatementText, ranges: Mapping[Iri, Iri]) -> StatementText | None:
    """Gives a statement's literal the new datatype of its property. Returns None if it cannot have that."""
    predicate = predicate_of(statement)
    if predicate is None or predicate not in ranges:
        return statement
    value = object_of(statement)
    if value is None or not is_literal(value):
        return statement
    new_value = retyped(value, ranges[predicate])
    if new_value is None:
        return None
    return with_value(statement, new_value)


def _loss_lines(instances: Ontology, names: Names, lost: list[StatementText]) -> list[str]:
    lines = [f"drops “{line}”" for line in described(instances, names, lost[:_MOST_LOSSES_SHOWN])]
    if len(lost) > _MOST_LOSSES_SHOWN:
        lines.append(f"drops {counted(len(lost) - _MOST_LOSSES_SHOWN, 'more statement')}")
    return lines

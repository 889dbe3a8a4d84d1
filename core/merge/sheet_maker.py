"""Makes the sheets of a merge: one for each conflict, and one for each entity that theirs changes without one."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in
from ..model.ontology import StatementSet
from ..model.parts import bare
from ..model.types import Iri, StatementText
from ..reasoning.explanations import statement_line
from ..syntax.obo.terms import is_bookkeeping
from .conflicts import Choice, Conflict, ConflictKind, SideRename, Take
from .double_renames import shown_iri
from .glossary import Glossary, naming_statements
from .renumber import renamed
from .rows import Sides, Statements
from .sheets import Room, Sheet, TextRow
from .three_way import Choices, Merge, is_settled
from .wording import Wording

_STATES = (Take.BASE, Take.OURS, Take.THEIRS)
_BOTH = Choice(Take.BOTH)


def conflict_name(merge: Merge, conflict: Conflict) -> str:
    if conflict.entity == v.THING:
        return "Ontology"
    if conflict.kind is ConflictKind.ID_CLASH:
        # Its labels are those of two different things.
        return merge.names.prefixed(conflict.entity)
    return merge.names(conflict.entity)


class SheetMaker:
    """Describes a merge under some choices. It fails if one of them cannot be carried out."""

    def __init__(self, merge: Merge, choices: Choices) -> None:
        merge.follow_answers(choices)
        self._merge = merge
        self._choices = choices
        self._states = (merge.base, merge.ours.ontology, merge.theirs.ontology)
        self._wording = Wording(merge)
        # By the IRI that the merge knows the entity by.
        self._renames: dict[Iri, list[SideRename]] = defaultdict(list)
        for rename in merge.renames:
            self._renames[rename.new].append(rename)

    @lazy
    def _result(self) -> StatementSet:
        return StatementSet(self._merge.result(self._choices))

    def glossary(self, conflicts: list[Sheet]) -> Glossary:
        at_stake: set[StatementText] = set()
        for sheet in conflicts:
            at_stake.update(*sheet.at_stake)
        # The states share most statements, which are looked at once.
        base, ours, theirs = (state.statements() for state in self._states)
        naming = naming_statements(base | ours | theirs)
        return Glossary(
            Sides(naming & base, naming & ours, naming & theirs),
            self._merge.prefixes,
            imported={*self._merge.ours.ontology.imported, *self._merge.theirs.ontology.imported},
            at_stake=frozenset(at_stake),
            clashing=[sheet.entity for sheet in conflicts if sheet.kind is ConflictKind.ID_CLASH],
        )

    # Conflicts

    def conflicts(self) -> list[Sheet]:
        if any(choice.text or choice.take.renumbers for choice in self._choices.values()):
            # Only the whole shows whether two entities were given one IRI.
            self._merge.result(self._choices)
        sheets = [self._conflict_sheet(conflict) for conflict in self._merge.conflicts]
        holders: Counter[StatementText] = Counter()
        for sheet in sheets:
            holders.update(sheet.axioms)
        for sheet in sheets:
            sheet.overlaps = any(holders[axiom] > 1 for axiom in sheet.axioms)
        return sheets

    def _conflict_sheet(self, conflict: Conflict) -> Sheet:
        sheet = Sheet(
            entity=conflict.entity,
            name=conflict_name(self._merge, conflict),
            summary=conflict.summary,
            id=conflict.id,
            kind=conflict.kind,
            slot=conflict.slot,
            headline=self._iris_of(conflict.entity),
            at_stake=self._sides(conflict.axioms),
            causes=tuple(map(self._cause, conflict.causes)),
            axioms=conflict.axioms,
            rooms=tuple(map(self._room, conflict.exclusive)),
            takes=conflict.takes,
            can_tick=Take.PICK in conflict.takes,
            answers=self._wording.answers(conflict),
        )
        if conflict.renames:
            self._show_as_rename(sheet, conflict, conflict.renames)
            self._add_rename_outcome(sheet, conflict)
            return sheet
        self._add_outcomes(sheet, conflict)
        if renames := self._wording.disputed_renames(conflict):
            self._show_as_rename(sheet, conflict, renames)
        else:
            self._add_surroundings(sheet, self._about(conflict.entity))
        return sheet

    def _sides(self, axioms: Iterable[StatementText]) -> Sides:
        return Sides(*(frozenset(self._merge.statements_of(axioms, take)) for take in _STATES))

    def _about(self, *entities: Iri) -> Sides:
        """Returns what each state says of some entities."""
        sides = []
        for state in self._states:
            statements: list[StatementText] = []
            for entity in entities:
                statements += state.about(entity)
            sides.append(frozenset(statements))
        return Sides(*sides)

    def _add_surroundings(self, sheet: Sheet, whole: Sides) -> None:
        """Sorts the entity's statements that are not at stake into those that someone changed and the rest."""
        at_stake = frozenset().union(*sheet.at_stake)
        base, ours, theirs = (side - at_stake for side in whole)
        unchanged = base & ours & theirs
        sheet.unchanged = frozenset(statement for statement in unchanged if not is_bookkeeping(statement))
        sheet.other_edits = Sides(base - unchanged, ours - unchanged, theirs - unchanged)

    def _add_outcomes(self, sheet: Sheet, conflict: Conflict) -> None:
        merge = self._merge
        for take in (*_STATES, Take.BOTH):
            sheet.outcomes[Choice(take)] = frozenset(merge.chosen_statements(conflict, Choice(take)))
        choices = [Choice(take) for take in conflict.takes if take.renumbers]
        if is_settled(conflict, self._choices):
            choices.append(self._choices[conflict.id])
        for choice in choices:
            if choice.take.renumbers:
                sheet.outcomes[choice] = self._renumbered(conflict, choice, sheet.at_stake)
            elif choice.take.is_edit:
                sheet.outcomes[choice] = frozenset(merge.chosen_statements(conflict, choice))

    def _renumbered(self, conflict: Conflict, choice: Choice, at_stake: Sides) -> Statements:
        base, staying, moving = at_stake
        if choice.take is Take.RENUMBER_OURS:
            staying, moving = moving, staying
        renames = {conflict.entity: self._merge.new_iri(conflict, choice)}
        return (staying - base) | _with_renames(moving - base, renames) | (staying & moving & base)

    def _room(self, axioms: Statements) -> Room:
        _, ours, theirs = self._sides(axioms)
        return Room(axioms, size=max(len(ours), len(theirs)))

    def _cause(self, statement: StatementText) -> TextRow:
        line = statement_line(statement, self._merge.ours.ontology, self._merge.names)
        having = [line if statements else "" for statements in self._sides([bare(statement)])]
        if not any(having):
            return TextRow("imported", line, line, line)
        return TextRow("", *having)

    # Renames

    def _iri_row(self, old: Iri, renames: Iterable[SideRename]) -> TextRow:
        shown = partial(shown_iri, self._merge.names)
        iris = {rename.side: rename.new for rename in renames}
        return TextRow("IRI", shown(old), shown(iris.get(Take.OURS, old)), shown(iris.get(Take.THEIRS, old)))

    def _iris_of(self, entity: Iri) -> TextRow | None:
        """Returns what each state calls an entity, if a side renamed it."""
        renames = self._renames.get(entity)
        if not renames:
            return None
        return self._iri_row(renames[0].old, renames)

    def _show_as_rename(self, sheet: Sheet, conflict: Conflict, renames: Sequence[SideRename]) -> None:
        """Shows the old and the new entity as one, so that what is alike and what differs is plain to see."""
        old = conflict.entity
        new = renames[0].new
        sheet.entity = new
        sheet.can_tick = False
        sheet.headline = self._iri_row(old, renames)
        if conflict.asks_for_iri:
            sheet.name = self._merge.names(new)
        elif self._merge.base.describes(old):
            sheet.headline = self._without_deleted(sheet.headline, old, renames)

        as_one = {rename.new: new for rename in renames} | {old: new}
        whole = self._about(*as_one)
        if not conflict.asks_for_iri:
            # The likeness is the evidence, so none of it is folded away.
            sheet.at_stake = Sides(*(own | more for own, more in zip(whole, sheet.at_stake, strict=True)))
        # What other entities say of it stays as it was written, since the rename is not settled.
        shown = []
        for side, own in zip(sheet.at_stake, whole, strict=True):
            shown.append((side - own) | _with_renames(side & own, as_one))
        sheet.at_stake = Sides(*shown)
        self._add_surroundings(sheet, _sides_with_renames(whole, as_one))

    def _without_deleted(self, row: TextRow, old: Iri, renames: Sequence[SideRename]) -> TextRow:
        """Blanks the IRI of a side that has the entity under none of its names."""
        iris = [old, *(rename.new for rename in renames)]
        _, ours, theirs = self._about(*iris)
        return row._replace(ours=row.ours if ours else "", theirs=row.theirs if theirs else "")

    def _add_rename_outcome(self, sheet: Sheet, conflict: Conflict) -> None:
        if not is_settled(conflict, self._choices):
            return
        choice = self._choices[conflict.id]
        entities = [conflict.entity, conflict.renames[0].new]
        if conflict.asks_for_iri:
            entities = [self._merge.new_iri(conflict, choice)]
        sheet.outcomes[choice] = frozenset().union(*map(self._result.about, entities))

    # What merges by itself

    def settled(self) -> list[Sheet]:
        """Lists first the entities that both sides edited. A renamed one is listed once, under its new name."""
        axioms_by_entity = defaultdict(set, self._merge.settled_by_itself())
        renames = self._their_renames()
        for rename in renames.values():
            axioms_by_entity[rename.new] |= axioms_by_entity.pop(rename.old, set())
        certain = {old: rename.new for old, rename in renames.items() if rename.is_certain}
        by_new = {rename.new: rename for rename in renames.values()}

        ranked = []
        for entity, axioms in axioms_by_entity.items():
            sheet = self._settled_sheet(entity, axioms, certain, by_new.get(entity))
            base, ours, theirs = sheet.at_stake
            # An entity that only refers to a renamed one has not changed.
            if sheet.headline or base != theirs or base != ours:
                ranked.append(((base == ours, sheet.name.casefold(), entity), sheet))
        return [sheet for _, sheet in sorted(ranked, key=lambda pair: pair[0])]

    def _their_renames(self) -> dict[Iri, SideRename]:
        """Returns, by old IRI, those of their renames that no conflict is about."""
        disputed = {conflict.entity for conflict in self._merge.conflicts}
        renames = {}
        for rename in self._merge.renames:
            if rename.side is Take.THEIRS and rename.old not in disputed:
                renames[rename.old] = rename
        return renames

    def _settled_sheet(
        self, entity: Iri, axioms: set[StatementText], certain: Mapping[Iri, Iri], rename: SideRename | None
    ) -> Sheet:
        sides = _sides_with_renames(self._sides(axioms), certain)
        whole = _sides_with_renames(self._about(entity, rename.old) if rename else self._about(entity), certain)
        if rename and not rename.is_certain:
            sides = _sides_with_renames(sides, {rename.old: entity})
            whole = _sides_with_renames(whole, {rename.old: entity})
        alike = sides.base & sides.ours & sides.theirs
        at_stake = Sides(*(side - alike for side in sides))
        result = frozenset(self._merge.statements_of(axioms, Take.BOTH))
        sheet = Sheet(
            entity=entity,
            name=self._merge.names(entity),
            summary=self._settled_summary(entity, at_stake, rename),
            headline=self._iris_of(entity),
            at_stake=at_stake,
            axioms=frozenset(axioms),
            outcomes={_BOTH: result},
        )
        self._add_surroundings(sheet, whole)
        return sheet

    def _settled_summary(self, entity: Iri, at_stake: Sides, rename: SideRename | None) -> str:
        if rename:
            verb = "renamed" if rename.is_certain else "probably renamed"
            return f"{verb} in theirs, from {self._merge.names.prefixed(rename.old)}"
        if at_stake.base != at_stake.ours:
            return "edited on both sides"
        base, _, theirs = self._states
        if not base.describes(entity):
            return "new in theirs"
        return "edited in theirs" if theirs.describes(entity) else "deleted in theirs"


def _with_renames(statements: Statements, renames: Mapping[Iri, Iri]) -> Statements:
    if not renames:
        return statements
    changed = []
    for statement in statements:
        # Only those that apply, since a namespace that moves makes thousands.
        applying = {term: renames[term] for term in iris_in(statement) if term in renames}
        changed.append(renamed(statement, applying) if applying else statement)
    return frozenset(changed)


def _sides_with_renames(sides: Sides, renames: Mapping[Iri, Iri]) -> Sides:
    return Sides(*(_with_renames(side, renames) for side in sides))

"""Where each statement lies in the three states, and where each side moved an entity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from ...lazy import lazy
from ...model.facts import UNNAMED_ONTOLOGY, subjects
from ...model.header import Header
from ...model.ontology import StatementSet
from ...model.parts import bare
from ...model.terms import iri
from ...model.types import Iri, StatementText
from ..conflicts import Take
from ..rename_propagation import Aligned
from ..renumber import renamed
from ..sides import FormIndex
from .inputs import SIDES, STATES, opposite
from .plan import PlannedFile
from .stubs import only_declares

Files = frozenset[PlannedFile]
NOWHERE: Files = frozenset()
# Gives the statements of a state the IRIs that they have in the merge.
Respelling = Callable[[Take, set[StatementText]], set[StatementText]]


def all_renamed(statements: set[StatementText], renames: Mapping[Iri, Iri]) -> set[StatementText]:
    if not renames:
        return statements
    return {renamed(statement, renames) for statement in statements}


class Spread:
    """How the statements of one state are spread over the files."""

    def __init__(self, by_file: Mapping[PlannedFile, set[StatementText]], like: Spread | None = None) -> None:
        """`like` has nearly the same statements, and its grouping by subject is used for both."""
        self.by_file = by_file
        self._like = like

    @lazy
    def _homes(self) -> dict[StatementText, Files]:
        homes: dict[StatementText, Files] = {}
        for file, statements in self.by_file.items():
            alone = frozenset({file})
            repeated = {statement: homes[statement] | alone for statement in statements & homes.keys()}
            homes.update(dict.fromkeys(statements, alone))
            homes.update(repeated)
        return homes

    @lazy
    def whole(self) -> StatementSet:
        whole = StatementSet(set(self._homes))
        if self._like:
            twin = self._like.whole
            whole.lean_on(twin, whole.difference(twin), twin.difference(whole))
        return whole

    @lazy
    def forms(self) -> FormIndex:
        return FormIndex(self.whole)

    def held_by(self, file: PlannedFile) -> set[StatementText]:
        return self.by_file.get(file, set())

    def files_of(self, statements: Iterable[StatementText]) -> Files:
        return NOWHERE.union(*(self._homes.get(statement, NOWHERE) for statement in statements))

    def own(self, entity: Iri) -> list[StatementText]:
        """Returns the statements that are about an entity and no other."""
        return [statement for statement in self.whole.about(entity) if len(subjects(statement)) == 1]

    def description(self, entity: Iri) -> list[StatementText]:
        """Leaves out declarations, if there is more. Editors declare an entity in every file that uses it."""
        own = self.own(entity)
        return [statement for statement in own if not only_declares(statement)] or own

    def header_of(self, file: PlannedFile) -> Iri:
        name = Header(self.held_by(file)).iri
        return iri(name) if name else UNNAMED_ONTOLOGY


class Homes(NamedTuple):
    """The files that a statement has, or would have, in each state."""

    base: Files
    ours: Files
    theirs: Files

    def of(self, state: Take) -> Files:
        return self[STATES.index(state)]

    @property
    def merged(self) -> Files:
        return (self.ours & self.theirs) | ((self.ours | self.theirs) - self.base)

    @property
    def is_disputed(self) -> bool:
        """Whether the sides move or add it to different files, or each keeps only what the other takes away."""
        if not self.ours or not self.theirs:
            return False
        our_new, their_new = self.ours - self.base, self.theirs - self.base
        both_leave = not self.base or bool(self.base - self.ours - self.theirs)
        return not self.merged or bool(both_leave and our_new and their_new and our_new.isdisjoint(their_new))


class Whereabouts:
    """The three states file by file, with the IRIs of the merge."""

    def __init__(self, files: Sequence[PlannedFile], aligned: Aligned, respell: Respelling, *, is_union: bool) -> None:
        self.files = files
        self.spreads: dict[Take, Spread] = {}
        for state in STATES:
            by_file = {file: respell(state, file.states[state].statements()) for file in files if state in file.states}
            self.spreads[state] = Spread(by_file, like=self.spreads.get(Take.BASE))
        if is_union:
            # So what both sides say lies where ours has it, and the rest of theirs follows.
            self.spreads[Take.BASE] = self.spreads[Take.THEIRS]
        self.base = self.spreads[Take.BASE]
        self._aligned = aligned
        self._moves: dict[tuple[Take, Iri], dict[PlannedFile, PlannedFile]] = {}

    @lazy
    def unsettled(self) -> set[StatementText]:
        """The statements that a side added to some file or took out of it."""
        statements: set[StatementText] = set()
        for file in self.files:
            before = self.base.held_by(file)
            for side in SIDES:
                if (after := self.spreads[side].held_by(file)) is not before:
                    statements |= before ^ after
        return statements

    @lazy
    def former_iris(self) -> dict[Iri, Iri]:
        """A rename that touched none of the other side's statements is not carried, but a relocation may meet it."""
        former = {}
        for rename in self._aligned.renames:
            if rename.is_certain and rename.old not in self._aligned.made_in(Take.BASE):
                former[rename.new] = rename.old
        return former

    def homes(
        self, statement: StatementText, result: Collection[StatementText], replaced: Iterable[StatementText] = ()
    ) -> Homes:
        """In a state that lacks a statement, it lies where what it `replaced` does, or else with its entity."""
        axioms = {bare(statement), *replaced}
        if self.former_iris:
            axioms.add(bare(renamed(statement, self.former_iris)))
        found = {}
        for state, spread in self.spreads.items():
            found[state] = spread.files_of([statement])
            if not found[state]:
                found[state] = spread.files_of(form for form in spread.forms.of_all(axioms) if form not in result)
        base, ours, theirs = found.values()
        if ours and theirs and base:
            return Homes(base, ours, theirs)

        entity = self.anchor_of(statement, ours | theirs)
        if ours and theirs:
            ours, theirs = self._following(ours, entity, Take.THEIRS), self._following(theirs, entity, Take.OURS)
        elif not base:
            base = self._origins(ours, entity, Take.OURS) | self._origins(theirs, entity, Take.THEIRS)
        return Homes(
            base, ours or self._moved(base, entity, Take.OURS), theirs or self._moved(base, entity, Take.THEIRS)
        )

    def anchor_of(self, statement: StatementText, files: Files) -> Iri:
        """Of the entities that a statement is about, prefers one that its file describes and that stays there."""
        entities = subjects(statement)
        if len(entities) == 1:
            return entities[0]
        at_home = []
        for entity in entities:
            sides = [self.spreads[side] for side in SIDES]
            if any(files & spread.files_of(spread.description(entity)) for spread in sides):
                at_home.append(entity)
        staying = [entity for entity in at_home if not any(self.moves(entity, side) for side in SIDES)]
        return (staying or at_home or entities)[0]

    def _moved(self, files: Files, entity: Iri, side: Take) -> Files:
        moves = self.moves(entity, side)
        return frozenset(moves.get(file, file) for file in files)

    def _origins(self, files: Files, entity: Iri, side: Take) -> Files:
        origins = {new: old for old, new in self.moves(entity, side).items()}
        return frozenset(origins.get(file, file) for file in files)

    def _following(self, files: Files, entity: Iri, mover: Take) -> Files:
        """Returns where the other side's addition goes, when both sides make it."""
        moved = self._moved(files, entity, mover)
        return frozenset(self.folds.get(file, file) if mover in file.deleters else file for file in moved)

    def moves(self, entity: Iri, side: Take) -> dict[PlannedFile, PlannedFile]:
        """Returns, for each file that a side took an entity out of, the file where it put it."""
        if (side, entity) not in self._moves:
            before = self.former_iris.get(entity, entity)
            moves = {}
            for file in sorted(self.base.files_of(self.base.description(before))):
                if target := self._target(before, file, self.spreads[side]):
                    moves[file] = target
            self._moves[side, entity] = moves
        return self._moves[side, entity]

    def _target(self, entity: Iri, file: PlannedFile, spread: Spread) -> PlannedFile | None:
        """The evidence is what left the file and is now in another. Little or nothing may stay behind."""
        arrivals: Counter[PlannedFile] = Counter()
        is_declared_elsewhere = False
        for statement in self.base.own(entity):
            if statement not in self.base.held_by(file) or statement in spread.held_by(file):
                continue
            targets = spread.files_of([statement])
            if only_declares(statement):
                is_declared_elsewhere = bool(targets)
                targets &= spread.files_of(spread.description(entity))
            arrivals.update(targets)
        if not arrivals:
            return None
        target = min(arrivals, key=lambda each: (-arrivals[each], each.path))
        staying = [each for each in spread.held_by(file).intersection(spread.own(entity)) if not only_declares(each)]
        if not staying or (is_declared_elsewhere and len(staying) < arrivals[target]):
            return target
        return None

    def heirs(self, file: PlannedFile, deleter: Take) -> Counter[PlannedFile]:
        """Counts the statements of a deleted file that went to each other file."""
        heirs: Counter[PlannedFile] = Counter()
        for statement in self.body_of(file):
            heirs.update(self.spreads[deleter].files_of([statement]))
        return heirs

    def body_of(self, file: PlannedFile) -> list[StatementText]:
        header = self.base.header_of(file)
        held = self.base.held_by(file)
        return [each for each in held if not only_declares(each) and subjects(each)[0] != header]

    @lazy
    def folds(self) -> dict[PlannedFile, PlannedFile]:
        """The files that one side emptied into a single other file, each with that file."""
        folds = {}
        for file in self.files:
            if len(file.deleters) != 1:
                continue
            heirs = self.heirs(file, file.deleters[0])
            if len(heirs) == 1:
                [(heir, count)] = heirs.items()
                if 2 * count >= len(self.body_of(file)) and opposite(file.deleters[0]) not in heir.deleters:
                    folds[file] = heir
        return folds

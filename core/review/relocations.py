"""Finds the statements that only changed their file, and tells them as one change for each entity."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import PurePosixPath

from ..diff.files import FileComparison, defines, homes_of
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model.facts import GROUP_NAMES, declared_entity, subjects
from ..model.names import Names, printable
from ..model.types import Iri, StatementText
from ..phrases import counted, listed
from .alignment import Alignment
from .changes import Change, ChangeKind, Move, Relocation, telling_moves
from .reach import Reach
from .renames import Renaming


class Relocations:
    """The relocations of one comparison, by the entities' new IRIs."""

    def __init__(
        self, raw: Comparison, files: FileComparison, renaming: Renaming, alignment: Alignment, names: Names
    ) -> None:
        self._raw = raw
        self._files = files
        self._renaming = renaming
        self._alignment = alignment
        self._names = names
        self._by_entity: dict[Iri, Relocation] = {}
        if files.is_between_files:
            for entity, moves in _by_owner(list(self._moves())).items():
                if relocation := self._relocation(entity, moves):
                    self._by_entity[entity] = relocation
        self.entities = self._by_entity.keys()

    def change(self, entity: Iri) -> Change:
        relocation = self._by_entity[entity]
        impact, warnings = self._reach.loss(entity)
        summary = f"relocated {route_of(relocation)}"
        if not relocation.is_whole:
            summary = f"{counted(len(relocation.moves), 'statement')} {summary}"
        return Change(
            ChangeKind.RELOCATED,
            entity,
            (),
            summary,
            impact,
            relocation=relocation._replace(warnings=warnings),
            old_files=relocation.sources,
            new_files=relocation.targets,
        )

    @lazy
    def _reach(self) -> Reach:
        return Reach(self._files, self._by_entity, self._renaming, self._names)

    def _moves(self) -> Iterator[Move]:
        files = self._files
        removed = set(self._raw.removed)
        renamed: dict[StatementText | None, StatementText | None] = {}
        for edits in self._alignment.folded.values():
            renamed.update(edits)
        for old, left in files.left.items():
            if old not in removed:
                yield Move(old, old, left, files.entered_by(old))
            elif new := renamed.get(old):
                # Under its new spelling, a statement seems to leave and enter even the file in which it stayed.
                entered = files.entered_by(new)
                stayed_in = set(map(files.new_path, left))
                if sources := tuple(path for path in left if files.new_path(path) not in entered):
                    yield Move(old, new, sources, tuple(path for path in entered if path not in stayed_in))

    def _relocation(self, entity: Iri, moves: list[Move]) -> Relocation | None:
        moves = sorted(move for move in moves if move.entered or self._is_held_elsewhere(entity, move))
        if not moves or self._is_only_repeated(entity, moves):
            return None
        sources: set[str] = set()
        targets: set[str] = set()
        for move in telling_moves(moves):
            sources.update(move.left)
            targets.update(move.entered or self._holders(entity, move))
        is_whole = entity not in GROUP_NAMES and any(subjects(move.new) == [entity] for move in moves)
        if any(defines(self._files.pair_from(path).new, entity) for path in sources):
            is_whole = False
        relocation = Relocation(tuple(moves), tuple(sorted(sources)), tuple(sorted(targets)), is_whole)
        if any(move.entered for move in moves) or self._takes_out_of_reach(entity, relocation):
            return relocation
        return None

    def _is_held_elsewhere(self, entity: Iri, move: Move) -> bool:
        """For a statement that entered no file. It may be held by none that can be read."""
        return not declared_entity(move.new) and bool(self._holders(entity, move))

    def _holders(self, entity: Iri, move: Move) -> list[str]:
        return [module.path for module in self._files.new_modules if move.new in module.ontology.about(entity)]

    def _takes_out_of_reach(self, entity: Iri, relocation: Relocation) -> bool:
        """To drop one of two copies of a statement is no change, unless someone reached only that one."""
        return Reach(self._files, {entity: relocation}, self._renaming, self._names).is_lost_to_an_importer(entity)

    def _is_only_repeated(self, entity: Iri, moves: list[Move]) -> bool:
        """Editors declare a term in each file that uses it. Such a declaration comes and goes while the term stays."""
        if not all(declared_entity(move.new) for move in moves):
            return False
        files = self._files
        before = homes_of(self._renaming.backward(entity), files.old_modules)
        return not set(map(files.new_path, before)).isdisjoint(homes_of(entity, files.new_modules))


def route_of(relocation: Relocation) -> str:
    return printable(f"from {listed(relocation.sources)} to {listed(relocation.targets)}")


def short_route_of(relocation: Relocation) -> str:
    """Names the files without their folders, unless only those tell the two ends apart."""
    sources = [PurePosixPath(path).name for path in relocation.sources]
    targets = [PurePosixPath(path).name for path in relocation.targets]
    if len({*sources, *targets}) < len({*relocation.sources, *relocation.targets}):
        return route_of(relocation)
    return printable(f"from {listed(sources)} to {listed(targets)}")


def _by_owner(moves: list[Move]) -> dict[Iri, list[Move]]:
    """Puts each move under one entity. An axiom about several goes with the one of which most else moved."""
    by_entity: dict[Iri, list[Move]] = defaultdict(list)
    shared = []
    own_counts: Counter[Iri] = Counter()
    involvement: Counter[Iri] = Counter()
    for move in moves:
        entities = subjects(move.new)
        if len(entities) == 1:
            by_entity[entities[0]].append(move)
            if move.entered:
                own_counts[entities[0]] += 1
        else:
            shared.append((move, entities))
            involvement.update(entities)
    for move, entities in shared:
        by_entity[max(entities, key=lambda entity: (own_counts[entity], involvement[entity]))].append(move)
    return by_entity

"""Finds the terms and imports that a module reached on each side, and does not reach with both sides' edits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from ...lazy import lazy
from ...model import vocabulary as v
from ...model.header import Header
from ...model.modules import Module
from ...model.names import Names
from ...model.ontology import StatementSet
from ...model.scans import all_iris_in, triples_with, uses_of
from ...model.types import Iri, StatementText
from ...modules.links import Links, reach_of
from ...phrases import listed
from ...store.folder import Folder
from ..renumber import renamed
from .inputs import SIDES, MergeInputs
from .placement import Placement
from .plan import PlannedFile
from .stubs import only_declares
from .whereabouts import Spread
from .whereto import paths_text


class _Imports:
    """The import graph of one state."""

    def __init__(self, spread: Spread, folder: Folder, paths: Mapping[PlannedFile, str]) -> None:
        self.spread = spread
        self._by_path = {path: file for file, path in paths.items()}
        self.files = paths
        modules = []
        for file, path in paths.items():
            header = Header(spread.held_by(file))
            modules.append(Module(path, "", "", StatementSet(set()), names=header.names, imports=header.all(v.IMPORTS)))
        self._links = Links(folder, modules)
        self._modules = [replace(module, imported_paths=self._links.imported_by(module)) for module in modules]
        self._reached: dict[PlannedFile, set[PlannedFile]] = {}

    @property
    def has_links(self) -> bool:
        return any(module.imported_paths for module in self._modules)

    def reached(self, file: PlannedFile) -> set[PlannedFile]:
        if file not in self._reached:
            paths = reach_of(self.files[file], self._modules)
            self._reached[file] = {self._by_path[path] for path in paths if path in self._by_path}
        return self._reached[file]

    def targets(self) -> dict[tuple[PlannedFile, str], PlannedFile | None]:
        """Returns the file that each import of each file leads to."""
        targets = {}
        for module in self._modules:
            for name in module.imports:
                targets[self._by_path[module.path], name] = self._by_path.get(
                    self._links.target(name, module.path) or ""
                )
        return targets

    @lazy
    def declaring(self) -> dict[Iri, set[PlannedFile]]:
        """The files that give each term a type."""
        files = defaultdict(set)
        for file, statements in self.spread.by_file.items():
            for entity, _, kind in triples_with(statements, {v.TYPE}):
                if kind != v.ONTOLOGY:
                    files[entity].add(file)
        return dict(files)

    def misses(self, file: PlannedFile, term: Iri) -> bool:
        return term in self.declaring and self.reached(file).isdisjoint(self.declaring[term])


class Reach:
    """Mends what a declaration can mend, and has a sentence for the rest."""

    def __init__(self, placement: Placement, inputs: MergeInputs, outline: Folder) -> None:
        """`outline` has the paths of the result, and its catalogs."""
        self._placement = placement
        by_file = placement.by_file
        self._result = _Imports(Spread(by_file), outline, {file: file.path for file in by_file})
        self._sides = []
        for side in SIDES:
            spread = placement.whereabouts.spreads[side]
            paths = {file: own.path for file in spread.by_file if (own := file.track.of(side))}
            self._sides.append(_Imports(spread, inputs.of(side), paths))

    def mended(self, names: Names, declared_outside: Collection[Iri]) -> list[str]:
        """Repeats a declaration where its use has gone without it, and returns the notes."""
        result = self._result
        notes = []
        for file, statements in sorted(self._placement.by_file.items()):
            missed = {term for term in all_iris_in(statements) if result.misses(file, term)}
            for side in self._sides:
                # Most files are as a side has them, and what they missed there is not the merge's doing.
                if missed and file in side.files and statements == side.spread.held_by(file):
                    missed = {term for term in missed if not side.misses(file, term)}
            lost = []
            for term, uses in sorted(uses_of(missed, statements).items()):
                if any(self._was_missed(use, term) for use in uses):
                    continue
                if declarations := self._lone_declarations(term, uses):
                    statements |= declarations
                elif result.has_links and term not in declared_outside:
                    lost.append(term)
            if lost:
                homes = paths_text({home for term in lost for home in result.declaring[term]})
                notes.append(
                    f"With both sides' edits, {file.path} uses {listed(list(map(names, lost)))} "
                    f"from {homes}, which it does not import."
                )
        return notes + self._broken_imports()

    def _was_missed(self, use: StatementText, term: Iri) -> bool:
        former = self._placement.whereabouts.former_iris
        for side in self._sides:
            for statement, name in ((use, term), (renamed(use, former), former.get(term, term))):
                if any(side.misses(file, name) for file in side.spread.files_of([statement]) if file in side.files):
                    return True
        return False

    def _lone_declarations(self, term: Iri, uses: Collection[StatementText]) -> set[StatementText]:
        """Returns the declarations that a side had beside a use of a term, in a file that said no more of it."""
        for side in self._sides:
            for file in side.spread.files_of(uses):
                own = side.spread.held_by(file).intersection(side.spread.own(term))
                if own and all(map(only_declares, own)):
                    return own & self._placement.result
        return set()

    def _broken_imports(self) -> list[str]:
        notes = []
        before = [side.targets() for side in self._sides]
        for (file, name), target in sorted(self._result.targets().items(), key=lambda pair: pair[0]):
            former = [targets[file, name] for targets in before if (file, name) in targets]
            if target is None and former and all(former):
                notes.append(f"With both sides' edits, the import of {name} in {file.path} leads to none of the files.")
        return notes

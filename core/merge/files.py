"""Merges three files."""

from __future__ import annotations

from pathlib import Path

from ..imports.resolver import borrowed_statements, resolve_imports
from ..layout.rewrite import Rewritten
from ..model.ontology import StatementSet
from ..progress import Progress, silent
from ..reasoning.reasoner import Reasoner
from ..syntax.archives import load
from ..syntax.read import read
from .documents import Texts, merged_document, with_open_conflicts
from .incoherence import Coherence
from .overview import conflict_entry
from .three_way import Choices, Merge


class FileMerge:
    def __init__(
        self,
        paths: tuple[Path, Path, Path],
        base: str | None = None,
        home: Path | None = None,
        progress: Progress = silent,
        reasoner: Reasoner | None = None,
    ) -> None:
        """An empty base file stands for no common ancestor. Imports are looked for beside `home`, or else ours."""
        self._texts, self._base = Texts(*map(load, paths)), base
        ours, theirs = (read(self._texts[n], str(paths[n]), base, progress) for n in (1, 2))
        has_base = bool(self._texts.base.strip())
        ancestor = read(self._texts.base, str(paths[0]), base).ontology() if has_base else StatementSet(set())
        imports = [resolve_imports(side, home or paths[1]) for side in (ours, theirs)]
        sides = [side.ontology(borrowed_statements(found)) for side, found in zip((ours, theirs), imports, strict=True)]
        self._syntax = ours.syntax
        self.merge = Merge(ancestor, sides[0], sides[1], None, progress)
        if reasoner:
            self.merge.examiner = Coherence(self.merge, imports, reasoner).examine

    def document(self, choices: Choices, progress: Progress = silent) -> Rewritten:
        """Ours is kept wherever a conflict is still open, and the document says so."""
        merge = self.merge
        data, keeps_layout = merged_document(merge, self._texts, merge.result(choices), self._base, progress)
        lines = [str(conflict_entry(merge, conflict)) for conflict in merge.unsettled(choices)]
        return Rewritten(with_open_conflicts(data, self._syntax, lines, self._base), keeps_layout)

"""Merges three files."""

from __future__ import annotations

from pathlib import Path

from ..imports.resolver import borrowed_statements, resolve_imports
from ..progress import Progress, silent
from ..reasoning.reasoner import Reasoner
from ..syntax.archives import load
from ..syntax.read import read
from .ancestors import raise_old_disputes, read_ancestor
from .documents import MergedDocument, TextMerge, Texts
from .incoherence import Coherence
from .open_conflicts import marked_document, with_open_conflicts
from .overview import conflict_entry
from .text.markers import MarkerStyle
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
        self._ancestor = read_ancestor(self._texts.base, str(paths[0]), base)
        self._texts = self._texts._replace(base=self._ancestor.data)
        imports = [resolve_imports(side, home or paths[1]) for side in (ours, theirs)]
        sides = [side.ontology(borrowed_statements(found)) for side, found in zip((ours, theirs), imports, strict=True)]
        # Git's copies of a file have no extension.
        self._is_one_file = home is not None or paths[1].suffix == paths[2].suffix != ""
        self.merge = Merge(self._ancestor.ontology, sides[0], sides[1], None, progress)
        self._coherence = Coherence(self.merge, imports, reasoner) if reasoner else None
        self.merge.examiner = self._examine
        raise_old_disputes(self.merge, self._ancestor)

    def document(self, choices: Choices, progress: Progress = silent) -> MergedDocument:
        """Returns a document that parses. It keeps ours wherever a conflict is still open, and says so."""
        merge = self.merge
        wanted = merge.result(choices)
        document = self._text_merge(progress).document(wanted)
        entries = [conflict_entry(merge, conflict) for conflict in merge.unsettled(choices)]
        return document._replace(data=with_open_conflicts(document.data, entries, self._base))

    def marked_document(self, choices: Choices, style: MarkerStyle, progress: Progress = silent) -> MergedDocument:
        """Returns the document with git's markers at each conflict that is still open."""
        self.merge.follow_answers(choices)
        return marked_document(self.merge, self._text_merge(progress), choices, style)

    def _text_merge(self, progress: Progress) -> TextMerge:
        return TextMerge(self.merge, self._texts, self._base, progress, is_one_file=self._is_one_file)

    def _examine(self, choices: Choices) -> None:
        # An answer about a rename starts the list of conflicts anew.
        raise_old_disputes(self.merge, self._ancestor)
        if self._coherence:
            self._coherence.examine(choices)

"""Merges three files."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..blocks.revisions import leave_unread
from ..imports.resolver import borrowed_statements, resolve_imports
from ..progress import Progress, silent
from ..reasoning.reasoner import Reasoner
from ..review.renames import Answers
from ..syntax.archives import load
from ..syntax.read import read
from .ancestors import raise_old_disputes, read_ancestor
from .documents import MergedDocument, TextMerge, Texts
from .incoherence import Coherence
from .line_evidence import axioms_by_lines
from .open_conflicts import marked_document, with_open_conflicts
from .overview import conflict_entry
from .surroundings import Surroundings
from .text.markers import MarkerStyle
from .three_way import Choices, Merge


class FileMerge:
    """The merge of the statements in three files, and the documents that it can be written as."""

    def __init__(
        self,
        paths: tuple[Path, Path, Path],
        base: str | None = None,
        home: Path | None = None,
        progress: Progress = silent,
        reasoner: Reasoner | None = None,
        *,
        answers: Answers | None = None,
        user: Callable[[], str] = str,
        is_shown: bool = False,
    ) -> None:
        """Takes the paths of the base, ours and theirs. An empty base file stands for no common ancestor.

        Imports and the id ranges of the `user` are looked for beside `home`, or else beside ours.
        If the merge `is_shown` in an overview, or is checked by the reasoner, all of one file is needed anyway.
        """
        base_path, our_path, their_path = paths
        # Git's copies of a file have no extension.
        self._is_one_file = home is not None or our_path.suffix == their_path.suffix != ""
        self._base = base
        home = home or our_path

        texts = Texts(*map(load, paths))
        if not is_shown and reasoner is None:
            leave_unread(texts.ours, str(our_path), [texts.base, texts.theirs], base)
        ours = read(texts.ours, str(our_path), base, progress)
        theirs = read(texts.theirs, str(their_path), base, progress)
        self._ancestor = read_ancestor(texts.base, str(base_path), base)
        self._texts = texts._replace(base=self._ancestor.data)

        our_imports = resolve_imports(ours, home)
        their_imports = resolve_imports(theirs, home)
        self.merge = Merge(
            self._ancestor.ontology,
            ours.ontology(borrowed_statements(our_imports)),
            theirs.ontology(borrowed_statements(their_imports)),
            answers,
            progress,
            surroundings=Surroundings(
                our_imports,
                their_imports,
                has_own_imports=False,
                folder=home.parent,
                user=user,
                line_merge=partial(axioms_by_lines, *self._texts, base),
                is_obo=self._texts.are_obo,
            ),
        )
        self._coherence = Coherence(self.merge, [our_imports, their_imports], reasoner) if reasoner else None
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

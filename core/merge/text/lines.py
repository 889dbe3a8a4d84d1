"""Merges three documents of one syntax by their lines, as a draft in which the statements are then put right."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from ...layout.line_diff import Pieces
from ...lazy import lazy
from ...model.ontology import StatementSet
from ...syntax.registry import Syntax
from .encodings import PlainText
from .hunks import Alignment, Hunk, words_of
from .shared_lines import shared_lines
from .spelling import SpellingJudge

# A longer clash is a rewriting, in which words would be matched by chance.
_MOST_LINES_MERGED_BY_WORDS = 200
_PREFIX_LINE = re.compile(rb"\s*(?:@prefix\b|prefix[\s(:]|xmlns:|<prefix\s|idspace:)", re.IGNORECASE)


class Draft(NamedTuple):
    text: bytes
    # Whether it has every change of both sides, each in its own lines.
    is_complete: bool
    # The numbers of the lines of theirs at which a change of spelling or order was left out.
    lost_spelling: list[int]


class LineMerge:
    """Takes the texts and the ontologies of base, ours and theirs, in that order."""

    def __init__(
        self, texts: list[PlainText], ontologies: list[StatementSet], syntax: Syntax, may_repeat: bool
    ) -> None:
        """`may_repeat` says that both sides add some statement, which must not come in twice."""
        base_lines, our_lines, their_lines = shared_lines([text.text for text in texts])
        base, ours, theirs = ontologies
        self._base_lines = base_lines
        self._syntax = syntax
        self._may_repeat = may_repeat
        self._alignment = Alignment(base_lines, our_lines, their_lines)
        self._differing: list[Hunk] = []
        our_edits: list[tuple[Pieces, Pieces]] = []
        their_edits: list[tuple[Pieces, Pieces]] = []
        for hunk in self._alignment.hunks():
            if hunk.ours != hunk.theirs:
                self._differing.append(hunk)
                our_edits.append((hunk.base, hunk.ours))
                their_edits.append((hunk.base, hunk.theirs))
            elif hunk.ours != hunk.base:
                # What both took out here, each may have put back somewhere else.
                taken_out = list(set(hunk.base).difference(hunk.ours))
                our_edits.append((taken_out, []))
                their_edits.append((taken_out, []))
        self._ours = SpellingJudge(our_edits, base_lines, (base, ours), syntax)
        self._theirs = SpellingJudge(their_edits, base_lines, (base, theirs), syntax)

    @property
    def both_reorder(self) -> bool:
        """Whether both sides move the same lines, which a line merge would write twice."""
        return not self._ours.moved_lines.isdisjoint(self._theirs.moved_lines)

    @property
    def only_theirs_respells(self) -> bool:
        return self._theirs.respells_anything and not self._ours.respells_anything

    def their_respelled_lines(self) -> list[int]:
        return [hunk.their_start + 1 for hunk in self._differing if self._theirs.respells(hunk.base, hunk.theirs)]

    def draft(self, *, is_cautious: bool = False, favours_theirs: bool = False) -> Draft:
        """Makes both sides' changes where it can, and elsewhere keeps the lines of one.

        A cautious draft does not join changes that touch, and so is likelier to parse.
        """
        lines: list[bytes] = []
        is_complete = True
        lost_spelling = []
        for hunk in self._alignment.hunks(joins_neighbours=is_cautious):
            if hunk.theirs in (hunk.base, hunk.ours):
                lines += hunk.ours
                continue
            combined = self._combined(hunk, is_cautious)
            if combined is None or (hunk.is_clash and hunk.base):
                is_complete = False
            if combined is not None:
                lines += combined
            elif favours_theirs and hunk.is_clash:
                lines += hunk.theirs
            elif not self._theirs.respells(hunk.base, hunk.theirs):
                lines += hunk.ours
            elif hunk.is_clash and not self._ours.respells(hunk.base, hunk.ours):
                # Our statements can be put back into their lines, but their spelling could not be into ours.
                lines += hunk.theirs
            else:
                lines += hunk.ours
                lost_spelling.append(hunk.their_start + 1)
        return Draft(b"".join(lines), is_complete, lost_spelling)

    def _combined(self, hunk: Hunk, is_cautious: bool) -> Pieces | None:
        """Returns the lines with both sides' changes in them, or None if there is no such text."""
        if hunk.is_clash and hunk.base:
            return None if is_cautious else self._merged_by_words(hunk)
        if hunk.is_clash and (longer := hunk.containing_side()):
            return longer
        hunk = hunk._replace(theirs=[line for line in hunk.theirs if line not in self._our_new_prefixes])
        if not self._added_by_both.isdisjoint(hunk.theirs) or (hunk.is_clash and is_cautious):
            return None
        return hunk.agreed()

    @lazy
    def _our_new_prefixes(self) -> set[bytes]:
        return set(filter(_PREFIX_LINE.match, self._ours.added_lines)) - self._ours.moved_lines

    @lazy
    def _added_by_both(self) -> set[bytes]:
        if not self._may_repeat:
            return set()
        return (self._ours.added_lines & self._theirs.added_lines).difference(self._base_lines)

    def _merged_by_words(self, hunk: Hunk) -> Pieces | None:
        sides = (hunk.base, hunk.ours, hunk.theirs)
        # A line of OBO is one statement, and nearly any jumble of words would be read as one.
        if self._syntax.spec.is_tolerant or max(map(len, sides)) > _MOST_LINES_MERGED_BY_WORDS:
            return None
        base, ours, theirs = [words_of(b"".join(lines), self._syntax) for lines in sides]
        words = Alignment(base, ours, theirs).merged()
        if words is None or _runs_into_comment(words):
            return None
        return words


def _runs_into_comment(words: Pieces) -> bool:
    """Tells whether something follows a comment on its line, and so would become a part of it."""
    return any(word.startswith(b"#") and b"\n" not in following for word, following in pairwise(words))

"""Accounts for every comment that a side wrote, reworded or deleted: it is so in the result, or a note says why not."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from difflib import get_close_matches
from typing import NamedTuple

from ...layout.line_diff import changes
from ...model.names import one_line
from ...syntax.registry import Syntax
from .comment_places import CommentPlacer, Splice, removal
from .comments import Comment, comments_in, common_stanzas, is_generated
from .hunks import Alignment

_WORD = re.compile(rb"\w+|\s+|[^\w\s]")
# Past this many pairs, comments that changed in one place are not searched for rewordings.
_MOST_PAIRS = 2500


class Source(NamedTuple):
    """A plain text, with its syntax."""

    text: bytes
    syntax: Syntax


class MergedComments(NamedTuple):
    text: bytes
    notes: list[str]
    # The notes for when `text` cannot be used, and the document stays as it was.
    notes_if_unused: list[str]


class _Side:
    """What one side did to the comments of the base."""

    def __init__(self, name: str, source: Source, comments: list[Comment], base: list[bytes]) -> None:
        self.name = name
        self.source = source
        self.comments = comments
        texts = [comment.text for comment in self.comments]
        self.counts = Counter(texts)
        self.written: list[Comment] = []
        self.rewordings: dict[bytes, bytes] = {}
        base_counts = Counter(base)
        for change in changes(base, texts):
            new = self.comments[change.new_start : change.new_end]
            self.written += [comment for comment in new if self.counts[comment.text] > base_counts[comment.text]]
            gone = [text for text in base[change.start : change.end] if text not in self.counts]
            self._pair_up(gone, [comment.text for comment in new if comment.text not in base_counts])

    def _pair_up(self, gone: list[bytes], come: list[bytes]) -> None:
        if len(gone) * len(come) > _MOST_PAIRS:
            return
        for old in gone:
            if is_generated(old):
                continue
            # One comment in the place of one other is a rewording, however little they share.
            likeness = 0 if len(gone) == len(come) == 1 else 0.5
            for new in get_close_matches(old, come, n=1, cutoff=likeness):
                self.rewordings[old] = new
                come.remove(new)


def merge_comments(base: Source, ours: Source, theirs: Source, result: Source) -> MergedComments:
    """Returns the result with the comments that it should have."""
    return _CommentMerge(base, ours, theirs, result).merged()


class _CommentMerge:
    def __init__(self, base: Source, ours: Source, theirs: Source, result: Source) -> None:
        sources = (base, ours, theirs, result)
        skipped: set[bytes] = set()
        if all(source.syntax is Syntax.OBO for source in sources):
            skipped = common_stanzas([source.text for source in sources])
        base_texts = [comment.text for comment in comments_in(*base, skipped)]
        self._base_counts = Counter(base_texts)
        self._ours = _Side("Our", ours, comments_in(*ours, skipped), base_texts)
        self._theirs = _Side("Their", theirs, comments_in(*theirs, skipped), base_texts)
        self._result = result
        self._present: dict[bytes, list[Comment]] = defaultdict(list)
        for comment in comments_in(*result, skipped):
            self._present[comment.text].append(comment)
        # For a comment that both sides reworded, what takes the place of each wording. None drops it.
        self._substitutes: dict[bytes, bytes | None] = {}
        self._splices: list[Splice] = []
        self._taken_ends: set[int] = set()
        self._notes: list[str] = []
        self._notes_if_unused: list[str] = []

    def merged(self) -> MergedComments:
        self._settle_double_rewordings()
        for side in (self._ours, self._theirs):
            self._bring_in(side)
        self._remove_deleted()
        text = self._result.text
        pieces = []
        done = 0
        for splice in sorted(self._splices, key=lambda splice: splice.start):
            pieces += [text[done : splice.start], splice.replacement]
            done = max(done, splice.end)
        pieces.append(text[done:])
        return MergedComments(b"".join(pieces), self._notes, self._notes + self._notes_if_unused)

    def _settle_double_rewordings(self) -> None:
        for old, their_text in self._theirs.rewordings.items():
            our_text = self._ours.rewordings.get(old)
            if our_text is None or our_text == their_text:
                continue
            words = Alignment(_WORD.findall(old), _WORD.findall(our_text), _WORD.findall(their_text))
            hunks = list(words.hunks(joins_neighbours=True))
            final = our_text
            if any(hunk.is_clash for hunk in hunks) or self._ours.source.syntax != self._theirs.source.syntax:
                self._notes.append(f"Both sides reworded a comment. Ours is kept; theirs is {_quoted(their_text)}.")
            else:
                final = b"".join(words.merged() or [our_text])
                self._notes_if_unused.append(f"Their wording of a comment was left out: {_quoted(their_text)}.")
            self._substitutes[our_text] = final
            self._substitutes[their_text] = None
            self._keep_one_wording(final, others={old, our_text, their_text} - {final})

    def _keep_one_wording(self, final: bytes, others: set[bytes]) -> None:
        found = []
        for text in sorted(others):
            found += self._present.pop(text, [])
        if found and not self._present[final]:
            self._reword(found.pop(), final)
        self._splices += [removal(self._result.text, comment) for comment in found]

    def _reword(self, comment: Comment, text: bytes) -> None:
        self._splices.append(Splice(comment.start, comment.end, text))
        self._present[text].append(comment)

    def _wanted_count(self, text: bytes) -> int:
        ours = self._ours.counts[text]
        theirs = self._theirs.counts[text]
        base = self._base_counts[text]
        if ours > base and theirs > base:
            return max(ours, theirs)
        return max(ours + theirs - base, 0)

    def _bring_in(self, side: _Side) -> None:
        """Puts in the comments that a side wrote and the result lacks."""
        placer = CommentPlacer(side.source.text, side.comments, self._result.text, self._taken_ends)
        old_wordings = {new: old for old, new in side.rewordings.items()}
        lacking = [each for each in side.written if len(self._present[each.text]) < self._wanted_count(each.text)]
        # Of several with one text, those that the result has in their places come last.
        for comment in sorted(lacking, key=placer.is_in_place):
            text = self._substitutes.get(comment.text, comment.text)
            if text is None or len(self._present[text]) >= self._wanted_count(comment.text):
                continue
            splice = None
            if side.source.syntax == self._result.syntax:
                if outdated := self._present[old_wordings.get(comment.text, b"")]:
                    self._reword(outdated.pop(), text)
                    self._note_loss(self._notes_if_unused, side, text)
                    continue
                splice = placer.insertion(comment, text)
            if splice is None:
                self._note_loss(self._notes, side, text)
            else:
                self._splices.append(splice)
                self._note_loss(self._notes_if_unused, side, text)
            self._present[text].append(comment)

    def _note_loss(self, notes: list[str], side: _Side, text: bytes) -> None:
        if not is_generated(text):
            notes.append(f"{side.name} comment {_quoted(text)} has no place in the merged file, and was left out.")

    def _remove_deleted(self) -> None:
        """Takes out the comments that a side deleted, where it is certain which are meant."""
        for text in self._base_counts:
            if self._wanted_count(text) or is_generated(text) or text in self._substitutes.values():
                continue
            # A side in another syntax has lost its comments to a converter, which no one decided.
            deleting = [side for side in (self._ours, self._theirs) if text not in side.counts]
            if any(side.source.syntax == self._result.syntax for side in deleting):
                self._splices += [removal(self._result.text, comment) for comment in self._present[text]]


def _quoted(comment: bytes) -> str:
    return f"“{one_line(comment.decode(errors='replace'))}”"

"""Tells a change of spelling or order, which no statement shows, from a change of what the document says."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ...layout.line_diff import Pieces
from ...lazy import lazy
from ...model.axioms import is_reserved
from ...model.ontology import StatementSet
from ...model.term_forms import named_terms_in
from ...model.terms import iri_value, is_iri, literal_parts
from ...syntax.registry import Syntax
from .hunks import words_of

_LITERAL_SUFFIX = re.compile(rb"""(?<=["'])(?:@[\w-]+|\^\^\S+)\Z""")
# An underscore is left out, since OBO spells it as a colon.
_NAME = re.compile(rb"[A-Za-z0-9\x80-\xff]+")
_KEYWORDS = {b"a": b"type"}


class SpellingJudge:
    """Judges one side's changes. Each edit is some lines of the base, and the lines that the side has for them."""

    def __init__(
        self,
        edits: list[tuple[Pieces, Pieces]],
        base_lines: Pieces,
        ontologies: tuple[StatementSet, StatementSet],
        syntax: Syntax,
    ) -> None:
        self._edits = edits
        self._base_lines = base_lines
        self._ontologies = ontologies
        self._syntax = syntax

    @lazy
    def added_lines(self) -> set[bytes]:
        added: set[bytes] = set()
        for old, new in self._edits:
            added.update(set(new).difference(old))
        return added

    @lazy
    def moved_lines(self) -> set[bytes]:
        """The lines that the base has once, and the side has elsewhere."""
        removed: set[bytes] = set()
        for old, new in self._edits:
            removed.update(set(old).difference(new))
        # A line that went with its statement to another entity says something else there.
        suspects = {line for line in removed & self.added_lines if self._is_about_the_unchanged(line)}
        if not suspects:
            return suspects
        counts = Counter(self._base_lines)
        return {line for line in suspects if counts[line] == 1}

    @lazy
    def respells_anything(self) -> bool:
        return any(self.respells(old, new) for old, new in self._edits)

    def respells(self, old: Pieces, new: Pieces) -> bool:
        """Tells whether an edit moves, indents, orders, abbreviates or quotes something in another way."""
        if old == new:
            return False
        if not self.moved_lines.isdisjoint([*old, *new]):
            return True
        if _squeezed(set(old).difference(new)) & _squeezed(set(new).difference(old)):
            return True
        old_words = self._names_and_texts(old)
        new_words = self._names_and_texts(new)
        if old_words and old_words == new_words:
            return True
        old_unchanged = [word for word in old_words if _stem(word) not in self._changed_stems]
        if _in_order_of(old_unchanged, new_words) != _in_order_of(new_words, old_unchanged):
            return True
        gone = set(map(_stem, set(old_words).difference(new_words)))
        come = set(map(_stem, set(new_words).difference(old_words)))
        # Two terms with one stem, as after a change of namespace, are not two spellings of one.
        return any(self._changed_stems[stem] < 2 for stem in gone & come)

    def _is_about_the_unchanged(self, line: bytes) -> bool:
        words = [word for word in self._names_and_texts([line]) if word != b"#"]
        return len(words) > 1 and not any(_stem(word) in self._changed_stems for word in words)

    def _names_and_texts(self, lines: Pieces) -> list[bytes]:
        """Lists the words without punctuation. Comments are merged by themselves, so their text is left out."""
        words = []
        for word in words_of(b"".join(lines), self._syntax):
            if word.startswith((b"#", b"<!--")):
                words.append(b"#")
            elif _NAME.search(word):
                words.append(word)
        return words

    @lazy
    def _changed_stems(self) -> Counter[bytes]:
        """For each stem, how many of the ontology's own terms have it in the statements that the side changed."""
        base, side = self._ontologies
        terms = set()
        for statement in base.statements() ^ side.statements():
            terms.update(named_terms_in(statement))
        stems: Counter[bytes] = Counter()
        for term in terms:
            if is_iri(term) and is_reserved(term):
                continue
            text = iri_value(term) if is_iri(term) else literal_parts(term).text
            stems[_stem(text.encode(errors="replace"))] += 1
        return stems


def _stem(word: bytes) -> bytes:
    """Returns the last run of letters and digits, which every spelling of a name or a text has."""
    if word in _KEYWORDS:
        return _KEYWORDS[word]
    names = _NAME.findall(_LITERAL_SUFFIX.sub(b"", word))
    return names[-1] if names else b""


def _squeezed(lines: Iterable[bytes]) -> set[bytes]:
    return {b"".join(line.split()) for line in lines if not line.isspace()}


def _in_order_of(words: list[bytes], others: list[bytes]) -> list[bytes]:
    """Lists the words that occur once in both lists, in the order of the first."""
    counts = Counter(words)
    other_counts = Counter(others)
    return [word for word in words if counts[word] == 1 and other_counts[word] == 1 and word != b"#"]

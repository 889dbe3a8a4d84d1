"""The statements in which two revisions differ, from the blocks that differ and the few others that bear on those.

An unchanged block bears on a statement if it repeats it, annotates it, is annotated by it, or makes the reader derive
it. To do any of that it must name the statement's subject, so such blocks are searched for and read with both sides.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import islice

from ..model import vocabulary as v
from ..model.accessors import iris_in, predicate_of, subject_of
from ..model.as_written import keeps_triples_as_written
from ..model.axioms import is_reserved
from ..model.facts import GROUP_NAMES, TWO_ENDED, subjects
from ..model.parts import bare, reattached
from ..model.statement import parse
from ..model.terms import is_iri
from ..model.triple_texts import join_triple
from ..model.types import Iri, StatementText
from ..syntax.reading import Problem
from ..syntax.registry import Syntax
from . import limits
from .dialect import Span
from .document import Document
from .excerpts import Excerpt
from .mentions import Mentions
from .regions import revised
from .spellings import DoubtError

_FEW = 2
# A reader warns of an illegal IRI only where it first meets it.
_WARNED_ONCE = "is not a legal IRI"
_LINES_BY_SEARCH = "the lines of this reader's warnings come from a search of the whole"
_KEPT_AS_TEXT = "it is kept as text"


class Difference:
    """What a later revision removes and adds. Raises DoubtError or ReadError if the whole has to be read."""

    def __init__(self, old: Document, text: bytes, mentions: Mentions | None = None) -> None:
        """`mentions` are those of the old revision, if it has been searched before."""
        self.old = old
        self.mentions = mentions or Mentions(old)
        self._bytes_left = int(limits.LARGEST_SHARE * len(text))
        self.new, self.regions = revised(old, text, self._bytes_left)
        self._region_starts = [region.old[0] for region in self.regions]
        # Unchanged blocks that are read with both sides, by their places in the old revision.
        self._shared: set[Span] = set()
        self._searched: set[tuple[Iri, bool]] = set()
        self._sampled: set[Iri] = set()
        self._has_loose_blocks = False

        self._take_in_regions()
        while True:
            self.before = Excerpt(old, [*self._shared, *self._old_spans])
            self.after = Excerpt(self.new, [*map(self._in_new, self._shared), *self._new_spans])
            self.removed = self.before.reading.statements - self.after.reading.statements
            self.added = self.after.reading.statements - self.before.reading.statements
            if not self._take_in_witnesses(self.removed | self.added):
                break
        if self.before.reading.syntax is not self.after.reading.syntax:
            raise DoubtError("the syntax may have changed")
        if self.new.dialect is not old.dialect and (self.before.reading.problems or self.after.reading.problems):
            raise DoubtError("a warning may depend on what is declared")

    @property
    def _old_spans(self) -> list[Span]:
        return [region.old for region in self.regions]

    @property
    def _new_spans(self) -> list[Span]:
        return [region.new for region in self.regions]

    def _take_in_regions(self) -> None:
        old, new = self.old, self.new
        # The first block tells the syntax, and the last one whether the file is cut off.
        self._take_in([old.block_at(old.start), old.block_at(old.end - 1), *old.context])
        for (start, end), (new_start, new_end) in self.regions:
            before, after = old.text[start:end], new.text[new_start:new_end]
            self._bytes_left -= max(len(before), len(after))
            old.dialect.check_change(old, new, before, after)
            if start == old.start and end < old.end:
                self._take_in([old.block_at(end)])
            if end == old.end and start > old.start:
                self._take_in([old.block_at(start - 1)])
            self._take_in(self.mentions.tied([before, after]))
            if old.dialect.redeclares(before, after):
                new.dialect = old.dialect.settled_anew(new)
        for entity in old.dialect.declared_otherwise(new.dialect):
            self._search(entity, as_subject=False)

    def _take_in(self, blocks: Iterable[Span]) -> None:
        """Adds those blocks that are unchanged, and all that they are tied to."""
        while True:
            texts = []
            for start, end in blocks:
                if (start, end) not in self._shared and not self._is_changed(start):
                    self._shared.add((start, end))
                    texts.append(self.old.text[start:end])
                    self._bytes_left -= end - start
                    if self._bytes_left < 0:
                        raise DoubtError("too much bears on what changed")
            if not texts:
                return
            blocks = self.mentions.tied(texts)

    def _is_changed(self, offset: int) -> bool:
        position = bisect_right(self._region_starts, offset)
        return position > 0 and offset < self.regions[position - 1].old[1]

    def _in_new(self, block: Span) -> Span:
        position = bisect_right(self._region_starts, block[0])
        if position == 0:
            return block
        region = self.regions[position - 1]
        shift = region.new[1] - region.old[1]
        return block[0] + shift, block[1] + shift

    def _search(self, entity: Iri, *, as_subject: bool) -> None:
        if (entity, as_subject) not in self._searched:
            self._searched.add((entity, as_subject))
            self._take_in(self.mentions.naming(entity, as_subject=as_subject))

    def _take_in_witnesses(self, changed: set[StatementText]) -> bool:
        """Adds the unchanged blocks that may bear on these statements, and tells whether there were any."""
        count = len(self._shared)
        derived = set()
        for statement in changed:
            subject = subject_of(statement)
            if subject is None:
                self._search(_telling_entity(statement), as_subject=False)
            elif self._may_be_derived(statement, subject):
                derived.add(subject)
            else:
                self._take_in_header(statement, subject)
                self._search(subject, as_subject=predicate_of(statement) not in TWO_ENDED)
        # One block that uses a property settles that it stays, so a few are tried before all.
        for entity in derived - self._sampled:
            self._sampled.add(entity)
            self._sample(entity)
        if len(self._shared) == count:
            for entity in derived:
                if self.old.dialect.hints(entity) is not None:
                    raise DoubtError(f"no search shows that no block uses {entity}")
                self._search(entity, as_subject=False)
        return len(self._shared) > count

    def _may_be_derived(self, statement: StatementText, subject: Iri) -> bool:
        dialect = self.old.dialect
        if not dialect.is_mapped:
            return False
        if dialect.hints(subject) is not None:
            return True
        return bare(statement) in [join_triple(subject, v.TYPE, kind) for kind in dialect.derived_types]

    def _sample(self, entity: Iri) -> None:
        hints = self.old.dialect.hints(entity)
        searches = [self.mentions.naming(entity)] if hints is None else map(self.mentions.holding, hints)
        for blocks in searches:
            self._take_in(islice((block for block in blocks if not self._is_changed(block[0])), _FEW))

    def _take_in_header(self, statement: StatementText, subject: Iri) -> None:
        """An OWL document can say things of its ontology anywhere, without naming it."""
        declaration = join_triple(subject, v.TYPE, v.ONTOLOGY)
        if declaration in self.before.reading.statements or declaration in self.after.reading.statements:
            if v.UNINTERPRETED in statement:
                raise DoubtError("any block may leave text that is kept with the ontology")
            if not self._has_loose_blocks:
                self._has_loose_blocks = True
                self._take_in(self.mentions.loose())

    def require_alike(self, syntax: Syntax) -> None:
        """Raises DoubtError unless the new revision is sure to have the old one's syntax and order of rules' atoms."""
        if self.after.reading.syntax is not syntax:
            raise DoubtError("the excerpts do not tell the syntax")
        if self.before.reading.atom_orders != self.after.reading.atom_orders:
            raise DoubtError("a rule changed")

    def problems(self) -> tuple[list[Problem], list[Problem]]:
        """Returns the reader's warnings about the blocks that differ, on the old side and on the new."""
        if not self.old.dialect.is_mapped and (self.before.reading.problems or self.after.reading.problems):
            raise DoubtError(_LINES_BY_SEARCH)
        return self.before.problems_in(self._old_spans), self.after.problems_in(self._new_spans)

    def problems_after(self, earlier: list[Problem]) -> list[Problem]:
        """Returns all the reader's warnings about the new revision, given all those about the old one."""
        if earlier and not self.old.dialect.is_mapped:
            raise DoubtError(_LINES_BY_SEARCH)
        if self.old.syntax is not Syntax.OBO and any(_KEPT_AS_TEXT in problem.message for problem in earlier):
            raise DoubtError("a malformed axiom may span several blocks")
        gone, come = self.problems()
        kept = self._moved(earlier)
        if len(kept) + len(gone) != len(earlier) or not set(gone).issubset(earlier):
            raise DoubtError("a warning depends on other blocks")
        if any(_WARNED_ONCE in problem.message for problem in gone + come):
            raise DoubtError("another block may have the same illegal IRI")
        return kept + come

    def _moved(self, problems: list[Problem]) -> list[Problem]:
        """Returns the warnings about unchanged blocks, with their new lines."""
        if not problems:
            return []
        old, new = self.old, self.new
        firsts = [old.line_at(start) for start in self._region_starts]
        moved = []
        for line, message in problems:
            position = bisect_right(firsts, line or 0)
            if line is None or position == 0:
                moved.append(Problem(line, message))
                continue
            (_, end), (_, new_end) = self.regions[position - 1]
            # The last line of a file need not have a line end.
            if line >= old.line_at(end) and end < len(old.text):
                moved.append(Problem(line + new.line_at(new_end) - old.line_at(end), message))
        return moved


def _telling_entity(statement: StatementText) -> Iri:
    """Returns an IRI that any block must name if it bears on a statement which has no named subject."""
    core = bare(reattached(statement))
    if v.TARGET in core:
        return _annotated_entity(core)
    if v.ONTOLOGY in core:
        raise DoubtError("a statement about an unnamed ontology changed")
    # The subjects come first, since a property is named far more often.
    for entity in (*subjects(core), *reversed(list(iris_in(core)))):
        if entity not in GROUP_NAMES and not is_reserved(entity) and entity not in v.xsd:
            return entity
    raise DoubtError("a statement that names nothing changed")


def _annotated_entity(statement: StatementText) -> Iri:
    """As written, an annotation is one network with its axiom or by itself, and the axiom's subject is in both."""
    if keeps_triples_as_written():
        for _, predicate, value, _ in parse(statement).network:
            if predicate == v.SOURCE and is_iri(value):
                return value
    raise DoubtError("an annotation of something unnamed changed")

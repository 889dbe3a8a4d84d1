"""What a document says of one entity, read from the blocks that name it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import chain, islice

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import has_datatype, mentions, predicate_of, subject_of
from ..model.axioms import is_reserved
from ..model.facts import GROUP_NAMES, NARROWER, subjects
from ..model.parts import reattached
from ..model.terms import iri, lexical
from ..model.triple_texts import join_triple
from ..model.types import Iri, StatementText, Term
from ..syntax import search
from ..syntax.registry import Syntax
from . import limits
from .dialect import Span
from .document import Document
from .excerpts import Excerpt
from .mentions import Mentions
from .spellings import DoubtError, last_word

_FEW = 2
_SOME = 20
_MANY = 200
_PLAIN_WORDS = re.compile(r"[A-Za-z0-9]+(?:[ -][A-Za-z0-9]+)*")
# So many bytes beside a text are looked at, to tell whether it is only a part of a longer one.
_MARGIN = 2
# A text that ends so is searched for as the end of a name is.
_LAST_WORD = re.compile(r"[A-Za-z0-9_.-]*[A-Za-z0-9]\Z")
# In XML, a comment, an instruction or a CDATA section that starts or ends after a character of a word.
_BREAKS_IN_WORDS = (b"<!", b"<?", b"]]>")


class Lookups:
    """Each answer is what reading the whole would give. Otherwise DoubtError or ReadError is raised."""

    def __init__(self, document: Document, found: Mentions) -> None:
        self._whole = document
        self._mentions = found
        self._bytes_left = int(2 * limits.LARGEST_SHARE * len(document.text))

    def with_subject(self, entity: Iri) -> list[StatementText]:
        """Returns statements among which are all that give the entity a label, a kind or a parent."""
        found = self._read_about(entity, as_subject=not self._has_narrower)
        return [statement for statement in found if entity in statement and entity in subjects(statement)]

    def about(self, entity: Iri) -> list[StatementText]:
        if entity in GROUP_NAMES:
            raise DoubtError("what is about no entity cannot be searched for")
        found = self._read_about(entity, as_subject=False)
        return [statement for statement in found if entity in statement and entity in subjects(statement)]

    def naming(self, entity: Iri) -> list[StatementText]:
        """Returns the statements that use an entity."""
        is_built_in = is_reserved(entity) or entity in v.xsd or entity in self._whole.dialect.unnamed
        if is_built_in or self._whole.dialect.hints(entity) is not None:
            raise DoubtError(f"blocks can use {entity} without naming it")
        found = self._read_about(entity, as_subject=False)
        return [statement for statement in found if _uses(statement, entity)]

    def may_use_namespace(self, namespace: str) -> bool:
        """Is sure to be true if a name is in a namespace that no reader knows by itself, such as SHACL's."""
        document = self._whole
        start, end = last_word(namespace)
        for known in (*document.dialect.prefixes.values(), *document.dialect.bases):
            # A prefix may end inside the word, and a base is not always written in the document.
            if namespace[start:end] in known or (len(known) > start and namespace.startswith(known)):
                return True
        return search.holds(document.text, namespace[start:end].encode())

    def valued(self, literal: Term) -> list[StatementText]:
        """Returns the statements in which an identifier such as "GO:1" stands as a literal."""
        word = _LAST_WORD.search(lexical(literal))
        if word is None or self._may_break_words:
            raise DoubtError(f"{literal} cannot be searched for")
        blocks = set(self._mentions.naming(iri(f"text:{word[0]}")))
        owners = {subjects(statement)[0] for statement in self._read(blocks) if literal in statement}
        return [statement for owner in owners for statement in self.about(owner) if literal in statement]

    def worded(self, literal: Term) -> list[StatementText]:
        """Does the same for any text, by searching for the longest stretch of it that needs no escape."""
        text = lexical(literal)
        plain = max(_PLAIN_WORDS.finditer(text), key=lambda match: len(match[0]), default=None)
        if plain is None or (self._whole.syntax is Syntax.RDF_XML and self._may_break_words):
            raise DoubtError(f"{literal} cannot be searched for")
        document = self._whole
        wanted = plain[0].encode()
        blocks = set()
        for start in document.find_all(wanted):
            end = start + len(wanted)
            before = document.text[max(start - _MARGIN, 0) : start].rstrip(b" \t")[-1:]
            after = document.text[end : end + _MARGIN].lstrip(b" \t")[:1]
            if (plain.start() > 0 or not before.isalnum()) and (plain.end() < len(text) or not after.isalnum()):
                blocks.add(document.block_at(start))
        owners = {subjects(statement)[0] for statement in self._read(blocks) if literal in statement}
        return [statement for owner in owners for statement in self.with_subject(owner) if literal in statement]

    def some_with(self, predicate: Iri) -> list[StatementText]:
        """Returns a few statements that have a predicate, or none if there are none."""
        blocks = list(islice(self._mentions.naming(predicate), _SOME))
        is_all = len(blocks) < _SOME
        for hint in self._whole.dialect.hints(predicate) or ():
            hinted = list(islice(self._mentions.holding(hint), _SOME))
            blocks += hinted
            is_all = is_all and not hinted
        found = [statement for statement in self._read(blocks) if predicate_of(statement) == predicate]
        if not found and not is_all:
            raise DoubtError(f"no search shows that no statement has {predicate}")
        return found

    @lazy
    def _may_break_words(self) -> bool:
        document = self._whole
        if document.syntax is not Syntax.RDF_XML:
            return document.syntax.spec.is_xml
        text = document.text
        for sign in _BREAKS_IN_WORDS:
            # Its second character is rare, and a search for one byte is many times faster than one for several.
            for offset in document.find_all(sign[1:2]):
                before = text[offset - 2 : offset - 1]
                if text.startswith(sign, offset - 1) and (before.isalnum() or before in b"_.-"):
                    return True
        return False

    def ontology_declarations(self) -> list[StatementText]:
        found = self._read(chain(self._mentions.naming(v.ONTOLOGY), self._mentions.loose()))
        return [statement for statement in found if v.ONTOLOGY in statement]

    @lazy
    def _has_narrower(self) -> bool:
        """A statement with it gives its object a parent."""
        blocks = list(islice(self._mentions.naming(NARROWER), _MANY))
        return len(blocks) == _MANY or any(NARROWER in statement for statement in self._read(blocks))

    def _read_about(self, entity: Iri, *, as_subject: bool) -> set[StatementText]:
        blocks = set(self._mentions.naming(entity, as_subject=as_subject))
        hints = self._whole.dialect.hints(entity)
        for hint in hints or ():
            blocks.update(islice(self._mentions.holding(hint), _FEW))
        found = self._read(blocks)
        if hints is not None and join_triple(entity, v.TYPE, v.owl("AnnotationProperty")) not in found:
            raise DoubtError(f"no search shows that no block uses {entity}")
        count = len(blocks)
        if join_triple(entity, v.TYPE, v.ONTOLOGY) in found:
            blocks.update(self._mentions.loose())
        if not as_subject:
            for statement in found:
                if v.TARGET in statement and _uses(statement, entity):
                    blocks.update(self._with_triple_of(statement))
        return self._read(blocks) if len(blocks) > count else found

    def _with_triple_of(self, reification: StatementText) -> Iterable[Span]:
        """Returns the blocks that may hold the triple which an annotation that stands alone is about."""
        source = subject_of(reattached(reification))
        if source is None:
            raise DoubtError("an annotation of something unnamed may belong to another block")
        return self._mentions.naming(source)

    def _read(self, blocks: Iterable[Span]) -> set[StatementText]:
        document = self._whole
        # The first block tells the syntax.
        spans = {document.block_at(document.start), *document.context, *blocks}
        new = spans
        while new:
            self._bytes_left -= sum(end - start for start, end in new)
            if self._bytes_left < 0:
                raise DoubtError("too much has been looked up")
            new = set(self._mentions.tied([document.text[start:end] for start, end in new])) - spans
            spans |= new
        self._bytes_left -= len(document.dialect.header + document.dialect.preamble)
        return Excerpt(document, spans).reading.statements


def _uses(statement: StatementText, entity: Iri) -> bool:
    return mentions(statement, entity) or has_datatype(statement, entity)

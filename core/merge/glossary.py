"""The names and kinds of a merge's entities, which is all that it takes to show and to edit its statements."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from copy import copy

from ..errors import ReadError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import predicate_of, subject_of
from ..model.facts import LABEL_PREDICATES
from ..model.lookup import Lookup
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.scans import triples_with
from ..model.styled import Span, StyledRenderer
from ..model.types import Iri, StatementText
from ..syntax.registry import Syntax
from ..syntax.write import write
from .conflicts import Choice, Take
from .edit_text import EditNotation
from .rows import Row, Sides, Statements

_NAMING = {v.TYPE, *LABEL_PREDICATES}


def naming_statements(statements: Collection[StatementText]) -> Statements:
    """Returns the types and labels, and all that is said of a subject without a type, since nothing else finds it."""
    typed = {subject for subject, _, _ in triples_with(statements, {v.TYPE})}
    kept = []
    for statement in statements:
        if predicate_of(statement) in _NAMING or subject_of(statement) not in typed:
            kept.append(statement)
    return frozenset(kept)


class Glossary:
    """Renders statements and checks edits. It is small enough to pass between processes, and indexes on demand."""

    def __init__(
        self,
        naming: Sides,
        prefixes: Mapping[str, str],
        *,
        imported: Iterable[StatementText] = (),
        at_stake: Statements = frozenset(),
        clashing: Collection[Iri] = (),
    ) -> None:
        """`naming` holds each state's naming statements, and `clashing` the IRIs that stand for two things."""
        self._prefixes = prefixes
        self._ours = StatementSet(set(naming.ours), prefixes, imported)
        self._only_theirs = StatementSet(set(naming.theirs - naming.ours), prefixes)
        self._only_base = StatementSet(set(naming.base - naming.ours - naming.theirs), prefixes)
        self._at_stake = at_stake
        self._clashing = frozenset(clashing)
        self._language = "en"

    def in_language(self, language: str) -> Glossary:
        """Returns one that shows other labels. An edit is spelt the same in every language, since it is stored."""
        glossary = copy(self)
        glossary._language = language
        for name in ("names", "_renderer", "_their_renderer"):
            vars(glossary).pop(name, None)
        return glossary

    @lazy
    def names(self) -> Names:
        return Names(self._ours, self._only_theirs, self._only_base, language=self._language)

    @lazy
    def _renderer(self) -> StyledRenderer:
        return StyledRenderer(self.names, self._kinds)

    @lazy
    def _their_renderer(self) -> StyledRenderer:
        names = Names(self._only_theirs, self._ours, self._only_base, language=self._language)
        return StyledRenderer(names, self._kinds)

    def _kinds(self, entity: Iri) -> list[str]:
        return self._ours.kinds(entity) or self._only_theirs.kinds(entity) or self._only_base.kinds(entity)

    def rendered(self, row: Row, *, has_two_meanings: bool = False) -> tuple[str, list[list[Span]]]:
        """Returns a row's slot, and the values of base, ours and theirs. Where an id clashes, theirs has its labels."""
        their_renderer = self._their_renderer if has_two_meanings else self._renderer
        slots = []
        values = []
        for statement, renderer in zip(row.statements, (self._renderer, self._renderer, their_renderer), strict=True):
            spans: list[Span] = []
            if statement:
                slot, spans = renderer.spans(statement, row.entity)
                slots.append(slot)
            values.append(spans)
        return " → ".join(dict.fromkeys(slots)), values

    @property
    def lookup(self) -> Lookup:
        """Finds entities by name. Its first use is slow, so keep that off the thread that paints."""
        return self._notation.lookup

    @lazy
    def _notation(self) -> EditNotation:
        ontologies = [self._ours, self._only_theirs, self._only_base, StatementSet(set(self._at_stake))]
        if self._clashing:
            ontologies = list(map(self._without_clashing_labels, ontologies))
        return EditNotation(ontologies, self._prefixes)

    def _without_clashing_labels(self, ontology: StatementSet) -> StatementSet:
        """Neither side's label would be the right name for an IRI that stands for two things."""
        statements = set(ontology.statements())
        for entity in self._clashing:
            statements -= {each for each in ontology.about(entity) if predicate_of(each) in LABEL_PREDICATES}
        return StatementSet(statements, ontology.prefixes, ontology.imported)

    def write(self, statements: Statements, axioms: Statements) -> Choice:
        """Returns an edit of these axioms that gives the statements, in Turtle if Manchester syntax cannot say them."""
        text = self._notation.manchester(set(statements), axioms)
        if text is not None:
            return Choice(Take.MANCHESTER, text.strip())
        text = write(StatementSet(set(statements), self._prefixes), Syntax.TURTLE).data.decode()
        known = {f"@prefix {name}: <{value}> ." for name, value in self._prefixes.items()}
        return Choice(Take.EDIT, "\n".join(line for line in text.split("\n") if line not in known).strip())

    def problem_in(self, edit: Choice, axioms: Statements) -> ReadError | None:
        """Returns the first error in an edit of these axioms, with its line and column."""
        try:
            if edit.take is Take.MANCHESTER:
                self._notation.read_manchester(edit.text, axioms)
            else:
                self._notation.read_turtle(edit.text)
        except ReadError as error:
            return error
        return None

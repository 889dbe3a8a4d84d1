"""What an ontology says about itself."""

from collections.abc import Collection, Iterable
from itertools import chain

from . import vocabulary as v
from .accessors import triple_of
from .statement import Anonymous, Pair, parse
from .terms import lexical
from .types import Iri, StatementText, split_terms

_DECLARATION = f"{v.TYPE} {v.ONTOLOGY}"


class Header:
    """The IRI of an ontology, if it has one, and the values of its annotations and imports as plain text."""

    def __init__(self, statements: Collection[StatementText]) -> None:
        self.iri: str | None = None
        self._values: dict[Iri, list[str]] = {}
        declarations = _possible_declarations(statements)
        subjects = declared_ontologies(declarations)
        self._starts = tuple(f"{subject} " for subject in subjects)
        # All statements about the named ontologies.
        self._sources: frozenset[StatementText] = frozenset()
        if subjects:
            about = _statements_about(subjects, statements)
            self._sources = frozenset(chain.from_iterable(about.values()))
            # Some files also declare the ontologies that they import, and say nothing more of them.
            subject = max(subjects, key=lambda each: len(about[each]))
            self.iri = lexical(subject)
            for text in sorted(about[subject]):
                self._take(parse(text).pair)
        else:
            for text in declarations:
                node = parse(text).subject
                if isinstance(node, Anonymous) and v.ONTOLOGY in node.values(v.TYPE):
                    for pair in node.pairs:
                        self._take(pair)

    def _take(self, pair: Pair | None) -> None:
        if pair and isinstance(pair.value, str):
            self._values.setdefault(pair.predicate, []).append(lexical(pair.value))

    def depends_on(self, statements: Iterable[StatementText]) -> bool:
        """Tells whether adding or removing these statements could change the header."""
        return any(_DECLARATION in text or text.startswith(self._starts) for text in statements)

    def revised(self, removed: Collection[StatementText], added: Collection[StatementText]) -> "Header | None":
        """Returns the header after a change, or None if only all the statements can tell it."""
        if not self._sources or any(_DECLARATION in text for text in chain(removed, added)):
            return None
        return Header(self._sources.difference(removed).union(added))

    @property
    def names(self) -> list[str]:
        """The IRIs by which another ontology may import this one."""
        return [name for name in (self.iri, self.first(v.VERSION_IRI)) if name]

    def all(self, *predicates: Iri) -> list[str]:
        values: list[str] = []
        for predicate in predicates:
            values += self._values.get(predicate, ())
        return values

    def first(self, *predicates: Iri) -> str | None:
        return next(iter(self.all(*predicates)), None)


def declared_ontologies(statements: Iterable[StatementText]) -> list[Iri]:
    """Returns the IRIs that are declared to be ontologies, sorted."""
    subjects = set()
    for text in _possible_declarations(statements):
        triple = triple_of(text)
        if triple and triple[1:] == (v.TYPE, v.ONTOLOGY):
            subjects.add(triple[0])
    return sorted(subjects)


def _possible_declarations(statements: Iterable[StatementText]) -> list[StatementText]:
    """Sifts a whole ontology quickly, letting through statements that merely quote a declaration too."""
    return sorted(text for text in statements if text[-1] != '"' and _DECLARATION in text)


def _statements_about(subjects: list[Iri], statements: Iterable[StatementText]) -> dict[Iri, list[StatementText]]:
    starts = tuple(f"{subject} " for subject in subjects)
    about: dict[Iri, list[StatementText]] = {subject: [] for subject in subjects}
    for text in statements:
        if text.startswith(starts):
            about[split_terms(text, " ", 1)[0]].append(text)
    return about

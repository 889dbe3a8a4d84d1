"""Reads a user's file and plans its migration."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from ..model.accessors import predicate_of
from ..model.facts import LABEL
from ..model.label_facts import label_text
from ..model.ontology import Ontology, StatementSet
from ..model.retirement import REPLACES
from ..model.types import Iri
from ..progress import Progress
from ..references.document import Document
from ..references.identifiers import words_like_identifiers
from ..references.read_usage import add_document
from ..references.table import Table, identifiers_in, may_hold_identifier
from ..references.usage import REMEMBERED_CELLS, Usage, Uses
from .fates import Candidate, Fate, Outcome
from .folders import respelt_together
from .plan import Entry, Plan, TermName
from .release import Release
from .succession import Succession

_MOST_EXAMPLES = 3
_LONE_ID = re.compile(r'"?(?P<stem>[\w.:/#-]*[:_/#])[A-Za-z0-9.-]+"?')
_RETIRED = (Outcome.REPLACED, Outcome.LEFT)


class _Cell(NamedTuple):
    # Each identifier that is no other ontology's, with its term.
    references: list[tuple[str, Iri, Fate]]
    retired_in_text: int


_FOREIGN = _Cell([], 0)


class Survey:
    """Fills a plan. What it keeps grows with the ontology, and not with a table."""

    def __init__(self, plan: Plan, succession: Succession) -> None:
        self._plan = plan
        self._succession = succession
        self._file = plan.path.name
        self._current: set[Iri] = set()
        self._is_familiar = lru_cache(REMEMBERED_CELLS)(self._may_be_known)

    def of_table(self, table: Table, progress: Progress) -> Plan:
        plan = self._plan
        read_cell = lru_cache(REMEMBERED_CELLS)(self._read_cell)
        for row in table.rows(progress):
            for column, text in enumerate(row.cells):
                if not may_hold_identifier(text):
                    continue
                if table.may_hide_rows(text) and not identifiers_in(text) and list(self._retired_in(text)):
                    plan.swallowed.add(self._file, row.line, table.heading(column))
                    continue
                if plan.columns is not None and column not in plan.columns:
                    continue
                cell = read_cell(text)
                for name, term, fate in cell.references:
                    if fate.outcome is Outcome.CURRENT:
                        self._current.add(term)
                        plan.current_references += 1
                    else:
                        self._uses_for(name, term, fate).add(self._file, row.line, table.heading(column))
                for _ in range(cell.retired_in_text):
                    plan.in_text.add(self._file, row.line, table.heading(column))
        return self._finished()

    def _read_cell(self, text: str) -> _Cell:
        if (lone := _LONE_ID.fullmatch(text)) and not self._is_familiar(lone["stem"]):
            return _FOREIGN
        references = []
        for start, end in identifiers_in(text):
            name = text[start:end]
            term = self._plan.identifiers.meaning(name, self._succession.knows)
            fate = self._succession.fate(term)
            if fate.outcome is not Outcome.FOREIGN:
                references.append((name, term, fate))
        return _Cell(references, 0 if references else len(list(self._retired_in(text))))

    def _may_be_known(self, stem: str) -> bool:
        """Settles at one go all the ids that start alike, since a table may give each of its rows a new one."""
        meanings = self._plan.identifiers.meanings
        return any(map(self._succession.may_know, [*meanings(f"{stem}0"), *meanings(f"{stem.upper()}0")]))

    def _retired_in(self, text: str) -> Iterator[int]:
        """Yields the offsets of the words that name a retired term, be it with a prefix in the wrong case."""
        identifiers, succession = self._plan.identifiers, self._succession
        for word in words_like_identifiers(text):
            for term in (*identifiers.meanings(word[0]), *identifiers.meanings(word[0].upper())):
                if succession.knows(term) and succession.fate(term).outcome in _RETIRED:
                    yield word.start()
                    break

    def _uses_for(self, name: str, term: Iri, fate: Fate) -> Uses:
        plan = self._plan
        if fate.outcome is Outcome.UNKNOWN:
            self._note_unknown(name)
            return plan.unknown
        if term not in plan.entries:
            plan.entries[term] = Entry(term, fate, Uses())
        plan.terms_by_name[name] = term
        return plan.entries[term].uses

    def _note_unknown(self, name: str) -> None:
        examples = self._plan.unknown_examples
        if len(examples) < _MOST_EXAMPLES and name not in examples:
            examples.append(name)

    def of_documents(self, documents: Mapping[str, Document]) -> Plan:
        """Takes one file, or the modules of a folder, by the names to show for them."""
        plan, succession = self._plan, self._succession
        own = Release(_whole_of(list(documents.values())))
        fates = {term: succession.fate(term) for document in documents.values() for term in document.terms}
        fates = {term: fate for term, fate in fates.items() if fate.outcome is not Outcome.FOREIGN}
        usage = Usage(self._file)
        for name, document in documents.items():
            add_document(usage, document, name, fates)
        for term, fate in sorted(fates.items()):
            uses = usage.by_name[term]
            if fate.outcome is Outcome.CURRENT:
                self._current.add(term)
                plan.current_references += uses.count
            elif fate.outcome is not Outcome.UNKNOWN:
                plan.entries[term] = Entry(term, self._unless_described(term, fate, own), uses)
            elif not own.ontology.describes(term):
                self._note_unknown(succession.names.prefixed(term))
                plan.unknown = plan.unknown.joined(Uses(uses.count, uses.places))
        for name, document in documents.items():
            for offset in self._retired_in(document.without_mentions()):
                plan.in_text.add(name, document.line_at(offset))
        _, refused = respelt_together(documents, plan.replacements)
        return self._finished().leaving(refused)

    def _unless_described(self, term: Iri, fate: Fate, own: Release) -> Fate:
        """What a file says to describe or retire a term would pass to the replacement, of which it is not true."""
        heir = fate.replacement
        if heir is None:
            return fate
        if own.is_retired(term) or _is_claimed(term, own):
            reason = "this file itself says that it is retired, and would then say so of its replacement"
            return Fate(Outcome.LEFT, f"{reason}; refresh or remove that part first")
        heirs_labels = _labels(self._succession.new, heir)
        if fate.is_confirmed or _labels(own.ontology, term) <= heirs_labels:
            return fate
        reason = "this file gives it a label, which would pass to its replacement with all else that is said of it"
        return Fate(Outcome.LEFT, reason, candidates=(Candidate(heir, "stated replacement"),))

    def _finished(self) -> Plan:
        plan = self._plan
        plan.current_terms = len(self._current)
        for term, fate, _ in plan.entries.values():
            for named in (term, *fate.chain, *(candidate.term for candidate in fate.candidates)):
                plan.names[named] = TermName.of(named, self._succession.names)
        return plan


def _whole_of(documents: list[Document]) -> Ontology:
    if len(documents) == 1:
        return documents[0].reading.ontology()
    whole = StatementSet(set().union(*(document.reading.statements for document in documents)))
    whole.prefixes = ChainMap(*(dict(document.reading.prefixes) for document in documents))
    return whole


def _labels(ontology: Ontology, term: Iri) -> set[str]:
    return {label_text(value).casefold() for value in ontology.values(LABEL, term)}


def _is_claimed(term: Iri, own: Release) -> bool:
    """Tells whether the file says by an IRI, which would be replaced too, that another term replaces this one."""
    for heir in own.claims.get(term, ()):
        if any(predicate_of(each) in REPLACES and term in each for each in own.ontology.about(heir)):
            return True
    return False

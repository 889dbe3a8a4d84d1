"""What migrating one file would do. A plan holds no ontology, so it can be sent between processes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..errors import OntotrailError
from ..model.names import Names
from ..model.types import Iri
from ..phrases import counted
from ..references.identifiers import Identifiers
from ..references.read_usage import doubt_of_quotes
from ..references.usage import Uses
from .fates import Fate, Outcome


class TermName(NamedTuple):
    id: str
    label: str = ""

    @classmethod
    def of(cls, term: Iri, names: Names) -> TermName:
        return cls(names.prefixed(term), names.label(term) or "")

    def __str__(self) -> str:
        return f"{self.label} ({self.id})" if self.label else self.id


class Entry(NamedTuple):
    """A term that the file uses and that is not current."""

    term: Iri
    fate: Fate
    uses: Uses


@dataclass
class Plan:
    path: Path
    # Of the file as it was read, since the plan fits no other.
    checksum: str
    identifiers: Identifiers
    base: str | None = None
    # The columns of a table that are migrated. None stands for all.
    columns: set[int] | None = None
    entries: dict[Iri, Entry] = field(default_factory=dict)
    # The term that each of a table's identifiers stands for, if it is among the entries.
    terms_by_name: dict[str, Iri] = field(default_factory=dict)
    names: dict[Iri, TermName] = field(default_factory=dict)
    current_terms: int = 0
    current_references: int = 0
    # The ids that look like this ontology's and are in no release, and the retired ids in running text.
    unknown: Uses = field(default_factory=Uses)
    unknown_examples: list[str] = field(default_factory=list)
    in_text: Uses = field(default_factory=Uses)
    # The quoted cells that hold retired ids on lines which look like rows.
    swallowed: Uses = field(default_factory=Uses)
    # The releases and other files that it was made from, which no output may replace.
    inputs: list[Path] = field(default_factory=list)
    # If `path` is a folder, its files.
    files: Sequence[str] = ()

    def having(self, outcome: Outcome) -> list[Entry]:
        entries = [entry for entry in self.entries.values() if entry.fate.outcome is outcome]
        return sorted(entries, key=lambda entry: (entry.uses.places[:1], entry.term))

    @property
    def replacements(self) -> dict[Iri, Iri]:
        return {term: entry.fate.replacement for term, entry in self.entries.items() if entry.fate.replacement}

    @property
    def recognises_nothing(self) -> bool:
        return not self.entries and not self.current_terms

    @property
    def needs_a_person(self) -> bool:
        """Retired ids in text count only in a file that has no others, since then its form was not understood."""
        if self.having(Outcome.LEFT) or self.swallowed.count:
            return True
        return self.recognises_nothing and self.in_text.count > 0

    def with_choices(self, choices: Mapping[Iri, Iri]) -> Plan:
        """Settles terms that were left, each by one of its candidates, or by itself to keep it."""
        entries = dict(self.entries)
        for term, chosen in choices.items():
            entry = self.entries[term]
            if chosen == term:
                fate = Fate(Outcome.KEPT, "kept by your choice")
            elif chosen in [candidate.term for candidate in entry.fate.candidates]:
                fate = Fate(Outcome.REPLACED, "confirmed by you", (chosen,), is_confirmed=True)
            else:
                raise OntotrailError(f"{chosen} is no candidate for {self.names[term]}")
            entries[term] = entry._replace(fate=fate)
        return replace(self, entries=entries)

    def leaving(self, terms: Iterable[Iri]) -> Plan:
        """Returns the plan without the replacements that turned out not to fit into the file."""
        entries = dict(self.entries)
        for term in terms:
            name = self.names[entries[term].fate.chain[-1]]
            reason = f"replaced by {name}, which cannot be written here without changing more; edit it by hand"
            entries[term] = entries[term]._replace(fate=Fate(Outcome.LEFT, reason))
        return replace(self, entries=entries)

    def counts(self) -> tuple[Counter[Outcome], Counter[Outcome]]:
        """Returns how many terms have each outcome, and how many references."""
        terms = Counter({Outcome.CURRENT: self.current_terms})
        references = Counter({Outcome.CURRENT: self.current_references})
        for entry in self.entries.values():
            terms[entry.fate.outcome] += 1
            references[entry.fate.outcome] += entry.uses.count
        return terms, references

    def summary(self) -> str:
        if self.recognises_nothing:
            return f"No term of the ontology was recognised in {self.path.name}."
        terms, references = self.counts()
        parts = [f"{terms[Outcome.CURRENT]:,} current"]
        for outcome, words in ((Outcome.REPLACED, "replaced"), (Outcome.KEPT, "kept"), (Outcome.LEFT, "left for you")):
            if terms[outcome]:
                parts.append(f"{terms[outcome]:,} {words} ({counted(references[outcome], 'reference')})")
        return f"{self.path.name} uses {counted(terms.total(), 'term')}: {', '.join(parts)}."

    def remarks(self) -> list[str]:
        """Says what stays as it is although it may be a mistake."""
        remarks = []
        if self.unknown.count:
            amount = counted(self.unknown.count, "id is", "ids are")
            examples = ", ".join(self.unknown_examples)
            remarks.append(f"{amount} in none of the releases, such as {examples}: {self.unknown.where()}.")
        if self.in_text.count:
            amount = counted(self.in_text.count, "retired id stays", "retired ids stay")
            remarks.append(f"{amount} in running text or comments: {self.in_text.where()}.")
        if self.swallowed.count:
            remarks.append(doubt_of_quotes(self.swallowed))
        return remarks

    def account(self, entry: Entry) -> str:
        """Says why a term is replaced or left, with the terms that it went through."""
        if steps := entry.fate.chain[:-1]:
            return f"{entry.fate.reason}, by way of {', '.join(self.names[step].id for step in steps)}"
        return entry.fate.reason

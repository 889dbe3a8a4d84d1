"""What the merge view is given: plain values that need no merge to be shown, chosen from or edited."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..model.parts import bare
from ..model.types import Iri, StatementText
from .conflicts import Choice, ConflictKind, Take, statement_key
from .glossary import Glossary
from .rows import Sides, Statements

_PLAIN_TAKES = (Take.OURS, Take.THEIRS, Take.BASE, Take.BOTH)
# What a button says when it settles several conflicts.
_BULK_LABELS = {
    Take.OURS: "Keep ours",
    Take.THEIRS: "Keep theirs",
    Take.BOTH: "Keep both",
    Take.BASE: "Go back to the base",
    Take.RENUMBER_OURS: "Renumber ours",
    Take.RENUMBER_THEIRS: "Renumber theirs",
    Take.RENAME: "Confirm the rename",
    Take.NO_RENAME: "Reject the rename",
    Take.BY_HAND: "Keep my files",
    Take.MERGED: "Use the merged files",
}
_OUTCOMES = {
    Take.OURS: "ours",
    Take.THEIRS: "theirs",
    Take.BOTH: "both",
    Take.BASE: "the base",
    Take.RENUMBER_OURS: "ours renumbered",
    Take.RENUMBER_THEIRS: "theirs renumbered",
    Take.PICK: "by statement",
    Take.EDIT: "edited",
    Take.MANCHESTER: "edited",
    Take.RENAME: "renamed",
    Take.NO_RENAME: "not a rename",
    Take.BY_HAND: "my file",
    Take.MERGED: "the merged file",
}


class Answer(NamedTuple):
    """One way to settle a conflict, in words for a button."""

    take: Take
    label: str
    effect: str
    # What to ask, if the answer takes an IRI, and the one that it has without asking.
    prompt: str = ""
    offered: str = ""


class TextRow(NamedTuple):
    """A row that is not a statement, such as an entity's IRI. A state that has nothing there has no text."""

    slot: str
    base: str
    ours: str
    theirs: str


class Room(NamedTuple):
    """Axioms of which only so many statements can be kept."""

    axioms: Statements
    size: int


@dataclass
class Sheet:
    """A conflict, or with no `id` an entity that merges by itself."""

    entity: Iri
    name: str
    summary: str
    id: str = ""
    kind: ConflictKind | None = None
    slot: str = ""
    # In a merge of folders, the paths of the files that it lies in.
    files: tuple[str, ...] = ()
    # The lines of a file that are in dispute, where that is not merged by its statements.
    file_lines: tuple[TextRow, ...] = ()
    # The row above the statements, such as the IRIs of a renamed entity.
    headline: TextRow | None = None
    at_stake: Sides = field(default_factory=Sides)
    # The entity's remaining statements.
    other_edits: Sides = field(default_factory=Sides)
    unchanged: Statements = frozenset()
    # The axioms of a contradiction.
    causes: tuple[TextRow, ...] = ()
    # What an edit takes the place of, without annotations.
    axioms: Statements = frozenset()
    # Whether some of them lie in another conflict too, whose choice then has a say in the result.
    overlaps: bool = False
    rooms: tuple[Room, ...] = ()
    takes: tuple[Take, ...] = ()
    # False if the statements are shown under another IRI than they have, or the conflict allows no pick.
    can_tick: bool = False
    answers: tuple[Answer, ...] = ()
    # The statements that a choice leaves. A choice that is not here, and is no pick, needs the merge worked out again.
    outcomes: dict[Choice, Statements] = field(default_factory=dict)

    def statements_after(self, choice: Choice) -> Statements | None:
        """Returns what a choice leaves, or None if only the merge can tell."""
        if choice.take is not Take.PICK:
            return self.outcomes.get(choice)
        keys = set(choice.text.replace(",", " ").split())
        return frozenset(statement for statement in self._candidates() if statement_key(statement) in keys)

    def _candidates(self) -> Statements:
        return self.outcomes.get(Choice(Take.BOTH), frozenset()).union(*self.at_stake)

    def toggled(self, kept: Statements, statement: StatementText) -> Statements:
        """Drops a statement, or keeps it. One that has no room beside the others takes their place."""
        if statement in kept:
            return kept - {statement}
        own_side = next(side for side in reversed(self.at_stake) if statement in side)
        # It also takes the place of the same axiom with another side's annotations.
        axiom = bare(statement)
        kept -= {other for other in kept - own_side if bare(other) == axiom}
        for room in self.rooms:
            rivals = {other for other in kept if bare(other) in room.axioms}
            if axiom in room.axioms and len(rivals) >= room.size:
                allies = sorted(rivals & own_side)[: room.size - 1]
                kept = (kept - rivals).union(allies)
        return kept | {statement}

    def choice_of(self, kept: Statements) -> Choice | None:
        """Returns the plainest choice that keeps just these statements, or None if some were written by hand."""
        for take in _PLAIN_TAKES:
            if take in self.takes and self.outcomes.get(Choice(take)) == kept:
                return Choice(take)
        if not kept <= self._candidates():
            return None
        return Choice(Take.PICK, ",".join(sorted(map(statement_key, kept))))


class Overview(NamedTuple):
    """A whole merge under some choices."""

    conflicts: list[Sheet]
    settled: list[Sheet]
    glossary: Glossary
    # The renames over which edits were carried.
    notes: list[str]
    # What the reasoner had to do without.
    gaps: list[str]
    # Sentences on the files of a folder, such as which cannot be read.
    file_notes: tuple[str, ...] = ()

    def in_language(self, language: str) -> Overview:
        """Returns it with the entities and their statements named by their labels in a language."""
        if language == "en":
            return self
        glossary = self.glossary.in_language(language)

        def translated(sheet: Sheet) -> Sheet:
            # Some go by their id or their file.
            if sheet.name != self.glossary.names(sheet.entity):
                return sheet
            return replace(sheet, name=glossary.names(sheet.entity))

        conflicts, settled = list(map(translated, self.conflicts)), list(map(translated, self.settled))
        return self._replace(conflicts=conflicts, settled=settled, glossary=glossary)


def outcome_of(choice: Choice) -> str:
    """Says in a word or two how a conflict was settled."""
    if choice == Choice(Take.PICK):
        return "nothing kept"
    return _OUTCOMES[choice.take]


def shared_answers(sheets: Sequence[Sheet]) -> list[Answer]:
    """Returns the answers of one conflict, or those that settle each of several without asking anything."""
    if len(sheets) == 1:
        return list(sheets[0].answers)
    takes = set(_BULK_LABELS)
    for sheet in sheets:
        takes &= {answer.take for answer in sheet.answers if answer.offered or not answer.prompt}
    answers = []
    for take, label in _BULK_LABELS.items():
        if take in takes:
            effect = f"{label} in each of the selected conflicts"
            answers.append(Answer(take, f"{label} in all {len(sheets):,}", effect))
    return answers

"""A merge as plain values: its open conflicts as lines for a command, and the whole of it for the merge view."""

from __future__ import annotations

from collections.abc import Collection

from ..model import vocabulary as v
from ..model.facts import subjects
from ..model.names import one_line
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.sort_order import reading_order
from ..model.terms import iri_value
from ..model.types import Iri, StatementText
from ..reasoning.explanations import statement_line
from .conflicts import Choice, Conflict, ConflictKind, Take
from .double_renames import shown_iri
from .entries import Candidate, Entry, OpenConflicts
from .glossary import Glossary
from .rows import Sides
from .sheet_maker import SheetMaker, conflict_name
from .sheets import Answer, Overview, Sheet, TextRow
from .three_way import Choices, Merge


def open_conflicts(merge: Merge, choices: Choices) -> OpenConflicts:
    entries = [conflict_entry(merge, conflict) for conflict in merge.unsettled(choices)]
    return OpenConflicts(entries, _rename_notes(merge), merge.gaps)


def conflict_entry(merge: Merge, conflict: Conflict) -> Entry:
    """Describes a conflict, with what each side has there."""
    lines = {}
    for take in (Take.BASE, Take.OURS, Take.THEIRS, Take.BOTH):
        lines[take] = _lines(merge, conflict, merge.chosen_statements(conflict, Choice(take)), take)
    if conflict.asks_for_iri:
        lines[Take.BASE] = [f"IRI: {shown_iri(merge.names, conflict.entity)}"]
        for rename in conflict.renames:
            lines[rename.side] = [f"IRI: {shown_iri(merge.names, rename.new)}"]
    free_iri = ""
    if conflict.kind is ConflictKind.ID_CLASH:
        free_iri = iri_value(merge.free_iris[conflict.entity])
    causes = []
    for statement in conflict.causes:
        causes.append((_source(merge, statement), statement_line(statement, merge.ours.ontology, merge.names)))
    return Entry(
        id=conflict.id,
        kind=conflict.kind,
        iri=iri_value(conflict.entity),
        name=conflict_name(merge, conflict),
        summary=conflict.summary,
        lines=lines,
        free_iri=free_iri,
        causes=tuple(causes),
        slot=conflict.slot,
        takes=conflict.takes,
        candidates=_candidates(merge, conflict),
    )


def _candidates(merge: Merge, conflict: Conflict) -> tuple[Candidate, ...]:
    if Take.PICK not in conflict.takes:
        return ()
    held = {side: merge.statements_of(conflict.axioms, side) for side in (Take.BASE, Take.OURS, Take.THEIRS)}
    candidates = []
    for key, statement in merge.candidates(conflict).items():
        sides = tuple(side for side in held if statement in held[side])
        reading = Take.THEIRS if sides == (Take.THEIRS,) else Take.OURS
        [line] = _lines(merge, conflict, [statement], reading)
        candidates.append(Candidate(key, line, sides))
    return tuple(candidates)


def _lines(merge: Merge, conflict: Conflict, statements: Collection[StatementText], take: Take) -> list[str]:
    """Where an id clashes, their statements read with their labels."""
    names = merge.names
    if take is Take.THEIRS and conflict.kind is ConflictKind.ID_CLASH:
        names = merge.their_names
    renderer = Renderer(names, merge.ours.ontology.kinds)
    return _rendered(renderer, conflict.entity, statements)


def _rendered(renderer: Renderer, entity: Iri, statements: Collection[StatementText]) -> list[str]:
    """Lists the entity's own statements first, and each of the others after the name of its owner."""
    by_owner: dict[Iri, list[str]] = {entity: []}
    for statement in sorted(statements, key=reading_order):
        if entity in subjects(statement):
            by_owner[entity].append(str(renderer.line(statement, entity)))
        else:
            owner = subjects(statement)[0]
            by_owner.setdefault(owner, []).append(f"{renderer.names(owner)} · {renderer.line(statement, owner)}")
    lines = by_owner.pop(entity)
    for owner in sorted(by_owner):
        lines += by_owner[owner]
    return [one_line(line) for line in lines]


def _source(merge: Merge, statement: StatementText) -> str:
    having = [side.name for side in (merge.ours, merge.theirs) if side.forms[bare(statement)]]
    return having[0] if len(having) == 1 else ""


def _rename_notes(merge: Merge) -> list[str]:
    prefixed = merge.names.prefixed
    renames = sorted(merge.carried.items())
    return [f"edits to {prefixed(old)} were carried over to {prefixed(new)}" for old, new in renames]


def overview(merge: Merge, choices: Choices) -> Overview:
    """Describes every conflict with its choice, and every entity that merges by itself."""
    maker = SheetMaker(merge, choices)
    conflicts = maker.conflicts()
    return Overview(
        conflicts=conflicts,
        settled=maker.settled(),
        glossary=maker.glossary(conflicts),
        notes=_rename_notes(merge),
        gaps=merge.gaps,
    )


def document_overview(entry: Entry) -> Overview:
    """Describes a merge whose one conflict is settled by keeping a side's whole document."""
    sheet = Sheet(
        entity=v.THING,
        name=entry.name,
        summary=entry.summary,
        id=entry.id,
        kind=entry.kind,
        headline=TextRow("Document", base="", ours=entry.lines[Take.OURS][0], theirs=entry.lines[Take.THEIRS][0]),
        takes=(Take.OURS, Take.THEIRS),
        answers=(
            Answer(Take.OURS, "Keep our whole document", "Drop all of their changes"),
            Answer(Take.THEIRS, "Keep their whole document", "Drop all of our changes"),
        ),
    )
    return Overview(conflicts=[sheet], settled=[], glossary=Glossary(Sides(), {}), notes=[], gaps=[])

"""A merge as plain values for a person to read: base, ours, theirs and the result, by entity."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.facts import subjects
from ..model.names import one_line
from ..model.ontology import StatementSet
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.sort_order import reading_order
from ..model.terms import iri_value
from ..reasoning.explanations import statement_line
from ..syntax.registry import Syntax
from ..syntax.write import write
from .conflicts import Choice, Conflict, ConflictKind, Take
from .renumber import renamed
from .three_way import Choices, Merge

_SIDES = (Take.BASE, Take.OURS, Take.THEIRS, Take.BOTH)
_MOST_SETTLED = 2000


class Candidate(NamedTuple):
    """A statement that can be picked by its key."""

    key: str
    line: str
    # Those of base, ours and theirs that have it. None does if it is what both sides' edits come to.
    sides: tuple[Take, ...]


class Entry(NamedTuple):
    """A conflict, or with no `id` an entity that merges by itself."""

    id: str | None
    kind: ConflictKind | None
    iri: str
    name: str
    summary: str
    # The statements that each way of settling it leaves.
    lines: dict[Take, list[str]]
    # Both sides' statements, to start an edit from.
    turtle: str = ""
    free_iri: str = ""
    # Each axiom of a contradiction, after the side that it comes from if only one has it.
    causes: tuple[tuple[str, str], ...] = ()
    slot: str = ""
    takes: tuple[Take, ...] = (Take.OURS, Take.THEIRS)
    candidates: tuple[Candidate, ...] = ()

    def __str__(self) -> str:
        return f"{self.name}: {self.kind}: {self.summary}  #{self.id}"


class Overview(NamedTuple):
    conflicts: list[Entry]
    settled: list[Entry]
    settled_count: int
    notes: list[str]
    gaps: list[str]


class OpenConflicts(NamedTuple):
    """What a command or a program is told of a merge."""

    entries: list[Entry]
    # The renames over which edits were carried.
    notes: list[str]
    # What the reasoner had to do without.
    gaps: list[str]


def _lines(merge: Merge, entity: str, statements: Collection[str], take: Take = Take.OURS) -> list[str]:
    """Where an id clashes, their statements read with their labels."""
    names = merge.their_names if take is Take.THEIRS and entity in merge.free_iris else merge.names
    renderer = Renderer(names, merge.ours.ontology.kinds)
    by_owner: dict[str, list[str]] = {entity: []}
    for text in sorted(statements, key=reading_order):
        if entity in subjects(text):
            by_owner[entity].append(str(renderer.line(text, entity)))
        else:
            owner = subjects(text)[0]
            by_owner.setdefault(owner, []).append(f"{names(owner)} · {renderer.line(text, owner)}")
    lines = by_owner.pop(entity)
    for owner in sorted(by_owner):
        lines += by_owner[owner]
    return [one_line(line) for line in lines]


def _turtle(merge: Merge, statements: set[str]) -> str:
    text = write(StatementSet(statements, merge.prefixes), Syntax.TURTLE).data.decode()
    known = {f"@prefix {name}: <{value}> ." for name, value in merge.prefixes.items()}
    return "\n".join(line for line in text.split("\n") if line not in known).strip()


def _chosen_lines(merge: Merge, conflict: Conflict, choice: Choice) -> list[str]:
    if conflict.asks_for_iri:
        return [f"IRI: {merge.names.prefixed(merge.new_iri(conflict, choice))}"]
    if not choice.take.renumbers:
        return _lines(merge, conflict.entity, merge.chosen_statements(conflict, choice))
    staying, moving = Take.OURS, Take.THEIRS
    if choice.take is Take.RENUMBER_OURS:
        staying, moving = moving, staying
    renames = {conflict.entity: merge.new_iri(conflict, choice)}
    base = merge.base.statements()
    moved = {renamed(text, renames) for text in merge.statements_of(conflict.axioms, moving) - base}
    return _lines(merge, conflict.entity, merge.statements_of(conflict.axioms, staying) - base | moved, staying)


def conflict_entry(merge: Merge, conflict: Conflict, choice: Choice | None = None) -> Entry:
    """Describes a conflict, with what each way of settling it would leave."""
    entity = conflict.entity
    lines = _lines_by_side(merge, entity, conflict.axioms)
    name = merge.names(entity)
    free_iri = ""
    if conflict.kind is ConflictKind.ID_CLASH:
        # Its labels are those of two different things.
        name = merge.names.prefixed(entity)
        free_iri = iri_value(merge.free_iris[entity])
        for take in (Take.RENUMBER_OURS, Take.RENUMBER_THEIRS):
            lines[take] = _chosen_lines(merge, conflict, Choice(take))
    if conflict.asks_for_iri:
        lines[Take.BASE] = [f"IRI: {merge.names.prefixed(entity)}"]
        for rename in conflict.renames:
            lines[rename.side] = [f"IRI: {merge.names.prefixed(rename.new)}"]
    if choice and choice.take not in _SIDES:
        lines[choice.take] = _chosen_lines(merge, conflict, choice)
    causes = []
    for text in conflict.causes:
        causes.append((_source(merge, text), statement_line(text, merge.ours.ontology, merge.names)))
    return Entry(
        id=conflict.id,
        kind=conflict.kind,
        iri=iri_value(entity),
        name="Ontology" if entity == v.THING else name,
        summary=conflict.summary,
        lines=lines,
        turtle=_turtle(merge, merge.statements_of(conflict.axioms, Take.BOTH)),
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
        [line] = _lines(merge, conflict.entity, [statement], reading)
        candidates.append(Candidate(key, line, sides))
    return tuple(candidates)


def _source(merge: Merge, text: str) -> str:
    having = [take for take, side in ((Take.OURS, merge.ours), (Take.THEIRS, merge.theirs)) if side.forms[bare(text)]]
    return having[0] if len(having) == 1 else ""


def open_conflicts(merge: Merge, choices: Choices) -> OpenConflicts:
    entries = [conflict_entry(merge, conflict) for conflict in merge.unsettled(choices)]
    return OpenConflicts(entries, _rename_notes(merge), merge.gaps)


def overview(merge: Merge, choices: Choices) -> Overview:
    """Describes every conflict with its choice, and the first of the entities that merge by themselves."""
    if any(choice.take.renumbers for choice in choices.values()):
        # Only the whole shows whether two entities were given one IRI.
        merge.result(choices)
    settled = merge.settled_by_itself()
    return Overview(
        conflicts=[conflict_entry(merge, conflict, choices.get(conflict.id)) for conflict in merge.conflicts],
        settled=_settled_entries(merge, settled),
        settled_count=len(settled),
        notes=_rename_notes(merge),
        gaps=merge.gaps,
    )


def _settled_entries(merge: Merge, settled: dict[str, set[str]]) -> list[Entry]:
    """Lists first the entities that both sides edited."""
    ranked = []
    for entity, axioms in settled.items():
        is_theirs_alone = axioms.isdisjoint(merge.ours.touched)
        ranked.append((is_theirs_alone, merge.names(entity), entity))
    entries = []
    for is_theirs_alone, name, entity in sorted(ranked)[:_MOST_SETTLED]:
        lines = _lines_by_side(merge, entity, settled[entity])
        summary = "from theirs" if is_theirs_alone else "from both sides"
        entries.append(Entry(id=None, kind=None, iri=iri_value(entity), name=name, summary=summary, lines=lines))
    return entries


def _lines_by_side(merge: Merge, entity: str, axioms: Collection[str]) -> dict[Take, list[str]]:
    return {take: _lines(merge, entity, merge.statements_of(axioms, take), take) for take in _SIDES}


def _rename_notes(merge: Merge) -> list[str]:
    prefixed = merge.names.prefixed
    renames = sorted(merge.carried.items())
    return [f"edits to {prefixed(old)} were carried over to {prefixed(new)}" for old, new in renames]

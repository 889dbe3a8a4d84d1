"""Carries one side's edits over to the IRIs that the other side renamed, or asks where that is in doubt."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import partial

from ..blocks.ontology import ontology_of
from ..lazy import lazy
from ..model.entity_statements import statements_containing
from ..model.ontology import StatementSet
from ..model.statement_parts import iris_and_datatypes_in
from ..model.types import Iri, StatementText
from ..phrases import listed
from ..review.renames import Answers
from .conflicts import ConflictKind, Finding, SideRename, Take
from .double_renames import DoubleRenames, Renamed
from .identity import is_gone, is_retired, reused_iris, trading_labels
from .rename_doubts import (
    depends_on,
    differ_over,
    is_made_by_both,
    is_retired_by_both,
    may_undo_removal,
    renames_by_side,
    weaker,
)
from .renumber import id_text, referred_to_by_id, renamed
from .sides import Edits, Side

# A new entity that is like more deleted ones than this is like none of them in particular.
_MOST_OTHER_ORIGINS = 2
# With more renames than this, one pass over all statements is quicker than a search for each.
_MOST_RENAMES_SEARCHED = 10


class Aligned:
    """The two sides, with each certain rename that touches the other side's edits made in all three states."""

    def __init__(self, ours: Side, theirs: Side, answers: Answers) -> None:
        self._sides = ours, theirs
        self._found = renames_by_side(ours, theirs, answers)
        # The renames to make in each state.
        self._maps: dict[Take, dict[Iri, Iri]] = {Take.BASE: {}, Take.OURS: {}, Take.THEIRS: {}}
        self.carried: dict[Iri, Iri] = {}
        # For an entity that one side renamed and the other gave up, its new IRIs.
        self.disputed: dict[Iri, set[Iri]] = {}
        # For each side, the IRIs in the other side's edits.
        self._weighed: dict[Take, Collection[Iri]] = {Take.OURS: (), Take.THEIRS: ()}
        # For each side, the IRIs to which its new terms are carried.
        self._followers: dict[Take, set[Iri]] = {Take.OURS: set(), Take.THEIRS: set()}
        self._questions: dict[tuple[Iri, Iri], SideRename] = {}
        self.doubles = DoubleRenames(ours, theirs, self.carried)

        for side, other in ((ours, theirs), (theirs, ours)):
            if self._found[side.name]:
                self._weigh_renames(side, other)
        self._ask_about_other_origins()
        self._rename_states()

    def made_in(self, state: Take) -> Mapping[Iri, Iri]:
        """Returns the renames that were made in the base or in a side."""
        return self._maps[state]

    @lazy
    def _by_new_iri(self) -> dict[Iri, SideRename]:
        return {rename.new: rename for rename in self.renames}

    def is_renamed_apart(self, entity: Iri) -> bool:
        """Tells whether an entity only seems to be new, because its rename was not made in the other states."""
        return entity not in self.new_iris and entity in self._by_new_iri

    def renames_to(self, entities: Collection[Iri]) -> list[SideRename]:
        renames = [rename for rename in self.renames if rename.new in entities]
        for found in self._found.values():
            for entity in sorted(entities):
                renames += found.stated_renames_to(entity)
                for old in sorted(found.slightly_like(entity)):
                    renames += [rename for rename in found.slight_renames(old) if rename.new == entity]
        return renames

    def possible_iris(self, side: Take, old: Iri) -> list[Iri]:
        """Returns the IRIs that a side may have given to an entity, on however little evidence."""
        found = self._found[side]
        renames = filter(None, (found.of(old), *found.slight_renames(old)))
        return sorted({self._maps[side].get(rename.new, rename.new) for rename in renames})

    def former_iris(self, entity: Iri) -> set[Iri]:
        """Returns the IRIs that a new entity had or may have had, and that would be lost with it."""
        former = set()
        for side in self._sides:
            found = self._found[side.name]
            if not found:
                continue
            former |= found.possible_origins(entity)
            for rename in self.renames:
                # An obsolete term that merely points to its replacement stands by itself.
                is_pointer = not rename.is_certain and side.ontology.is_deprecated(rename.old)
                if rename.side is side.name and rename.new == entity and not is_pointer:
                    former.add(rename.old)
        return former

    def carry_into(self, statements: Collection[StatementText]) -> bool:
        """Makes, or asks about, the renames that these statements need as well. Tells whether there were any.

        Taking a side in a conflict can bring back statements that neither side's edits had to be carried for.
        """
        if not statements:
            return False
        count = len(self.carried) + len(self._questions)
        terms: set[Iri] = set()
        for statement in statements:
            terms |= _terms_in(statement)
        for new in terms & self._by_new_iri.keys():
            if self._by_new_iri[new].is_certain:
                terms.add(self._by_new_iri[new].old)
        ours, theirs = self._sides
        for side, other in ((ours, theirs), (theirs, ours)):
            for old in sorted(terms.difference(self._maps[Take.BASE])):
                self._weigh_for_choices(old, side, other, terms)
        if len(self.carried) + len(self._questions) == count:
            return False
        self._rename_states()
        return True

    def _weigh_for_choices(self, old: Iri, side: Side, other: Side, at_stake: Collection[Iri]) -> None:
        found = self._found[side.name]
        if found.of(old) is None and not is_gone(other, old):
            # A choice that takes away a new entity would leave nothing of the one that it may have been.
            for slight in found.slight_renames(old):
                if slight.new in at_stake:
                    self._questions.setdefault((old, slight.new), slight)
                    return
        if old in self._weighed[side.name]:
            # A doubtful rename that did not matter to the other side's edits may matter to a choice.
            rename = found.of(old)
            if rename is None or rename.is_certain or is_gone(other, old):
                return
        else:
            rename = found.likeliest(old)
        if rename and rename.is_certain:
            self._carry(rename, other)
        elif rename and is_gone(side, old):
            self._questions.setdefault((old, rename.new), rename)

    def _follow_moves(self) -> None:
        """The IRI that one side renamed an entity to may itself be carried into the other side's new namespace."""
        ours, theirs = self._sides
        for side, other in ((ours, theirs), (theirs, ours)):
            for old, new in self._maps[side.name].items():
                if self.carried.get(old) != new or side.base.describes(new):
                    continue
                if new in self.carried and new in self._maps[other.name]:
                    moved = self.carried[new]
                    self.carried[old] = moved
                    self._maps[Take.BASE][old] = moved
                    self._maps[side.name][old] = moved

    def _rename_states(self) -> None:
        ours, theirs = self._sides
        self._follow_moves()
        self.doubles.align(self._maps)
        self._asked = {old for old, _ in self._questions}
        self.new_iris = set(self._maps[Take.BASE].values())
        if self.new_iris:
            base = _with_renames(ours.base, self._maps[Take.BASE])
            ours = Side(Take.OURS, base, _with_renames(ours.ontology, self._maps[Take.OURS]))
            theirs = Side(Take.THEIRS, base, _with_renames(theirs.ontology, self._maps[Take.THEIRS]))
        self.ours = ours.knowing_renames(partial(self._likely_rename, Take.OURS))
        self.theirs = theirs.knowing_renames(partial(self._likely_rename, Take.THEIRS))

    def _likely_rename(self, side: Take, old: Iri) -> SideRename | None:
        """Returns a side's rename, or one that is asked about, with the IRI that it has once the states are aligned."""
        rename = self._found[side].of(old)
        if rename is None and old in self._asked:
            rename = self._found[side].likeliest(old)
        if rename is None:
            return None
        return rename._replace(new=self._maps[side].get(rename.new, rename.new))

    @lazy
    def renames(self) -> list[SideRename]:
        return self._found[Take.OURS].all() + self._found[Take.THEIRS].all()

    def _weigh_renames(self, side: Side, other: Side) -> None:
        """Decides what to do about each rename of one side whose old IRI occurs in the other's edits."""
        edits_naming: dict[Iri, list[StatementText]] = {}
        for statement in (*other.removed_statements, *other.added_statements):
            for term in _terms_in(statement):
                edits_naming.setdefault(term, []).append(statement)
        self._weighed[side.name] = edits_naming.keys()
        renames = []
        for old in sorted(edits_naming):
            if rename := self._rename_of(old, side, other):
                renames.append(rename)
            elif self._found[side.name].slight_renames(old) and side.base.describes(old):
                self._ask_where_removals_went(old, edits_naming[old], side, other)
        reused = reused_iris(other, {rename.old for rename in renames})

        for rename in sorted(renames, key=lambda each: side.base.describes(each.old)):
            old = rename.old
            rival = self._rename_of(old, other, side)
            if is_made_by_both(rename, rival, other):
                self._agree(weaker(rename, rival, other), side, other)
            elif not rename.is_certain:
                is_needed = any(depends_on(rename, statement, side) for statement in edits_naming[old])
                if is_needed or is_retired_by_both(old, side, other):
                    self._questions.setdefault((old, rename.new), rename)
            elif rival and rival.is_certain and self._are_both_free(rename, rival, side, other):
                self._add_double(rename, rival)
            elif rival or is_gone(other, old) or old in reused or is_retired_by_both(old, side, other):
                self.disputed.setdefault(old, set()).add(rename.new)
            else:
                self._carry(rename, other)

    def _ask_where_removals_went(self, old: Iri, edited: list[StatementText], side: Side, other: Side) -> None:
        """A slight likeness is enough to ask if what the other side removed may live on under the new IRI."""
        for rename in self._found[side.name].slight_renames(old):
            if any(may_undo_removal(rename, statement, side, other) for statement in edited):
                self._questions.setdefault((old, rename.new), rename)
                return

    def _ask_about_other_origins(self) -> None:
        """A choice can take away the new entity of a question, so what else it may have been is at stake too."""
        for question in list(self._questions.values()):
            found = self._found[question.side]
            origins = found.possible_origins(question.new) - {question.old}
            if len(origins) > _MOST_OTHER_ORIGINS:
                continue
            for old in sorted(origins):
                rename = found.likeliest(old)
                if rename and rename.new == question.new and not rename.is_certain:
                    self._questions.setdefault((old, rename.new), rename)

    def _rename_of(self, old: Iri, side: Side, other: Side) -> SideRename | None:
        if is_retired(other, old) or (is_gone(side, old) and self._found[other.name].of(old)):
            return self._found[side.name].likeliest(old)
        return self._found[side.name].of(old)

    def _carry(self, rename: SideRename, other: Side) -> None:
        # If the other side has its own use for the new IRI, or for the one that it moves to, that is a clash of ids.
        if other.ontology.describes(rename.new):
            return
        moved = self._found[other.name].of(rename.new)
        if moved and moved.is_certain and not other.base.describes(rename.new) and other.ontology.describes(moved.new):
            return
        # So it is if one of its new terms has followed a namespace there.
        if rename.new in self._followers[other.name]:
            return
        if not other.base.describes(rename.old):
            self._followers[other.name].add(rename.new)
        self.carried[rename.old] = rename.new
        self._maps[Take.BASE][rename.old] = rename.new
        self._maps[other.name][rename.old] = rename.new

    def _agree(self, rename: SideRename, side: Side, other: Side) -> None:
        """Both sides swapped the old IRI for the new. If that is a rename, what only one keeps was removed."""
        if rename.is_certain:
            self._maps[Take.BASE][rename.old] = rename.new
            self._questions.pop((rename.old, rename.new), None)
        elif rename.old not in self._maps[Take.BASE]:
            if differ_over(rename, side.knowing_renames(self._found[side.name].of), other):
                self._questions.setdefault((rename.old, rename.new), rename)
            # The entity may as well have become one that only this side has.
            for rival in self._found[side.name].slight_renames(rename.old):
                if not other.ontology.describes(rival.new):
                    self._questions.setdefault((rival.old, rival.new), rival)

    def _are_both_free(self, rename: SideRename, rival: SideRename, side: Side, other: Side) -> bool:
        return self._is_free(rename, rival, other) and self._is_free(rival, rename, side)

    def _is_free(self, rename: SideRename, rival: SideRename, other: Side) -> bool:
        """Tells whether the other side has no other entity at the new IRI, before or after a move of its namespace."""
        iris = {rename.new}
        if moved := self._found[other.name].of(rename.new):
            iris.add(moved.new)
        source = self._found[rename.side].moves.source_of(rename.new)
        if source and not other.base.describes(source):
            iris.add(source)
            if moved := self._found[other.name].of(source):
                iris.add(moved.new)
        return not any(map(other.ontology.describes, iris - {rival.new}))

    def _add_double(self, *renames: SideRename) -> None:
        by_side = {}
        for rename in renames:
            by_side[rename.side] = Renamed(rename, self._found[rename.side].moves.to_unused_space(rename.old))
        self.doubles.add(by_side[Take.OURS], by_side[Take.THEIRS])

    def _edits_naming(self, edits: Edits, old: Iri, *news: Iri) -> set[StatementText]:
        """Returns the edits of an entity under its old IRI and all that it may have now."""
        iris = {*news, *self.disputed.get(old, ())}
        for side in self._sides:
            found = self._found[side.name]
            iris |= found.certain_successors(old)
            if found:
                # A stub that the rename left may have moved with its namespace.
                iris.update(move.new for move in found.moves.renames_of(old) if side.ontology.is_deprecated(move.new))
            if reused_iris(side, {old}):
                iris |= trading_labels(side, old)
        return edits.naming(old, *iris, *map(self.doubles.aligned_iri, iris))

    def findings(self, edits: Edits) -> Iterator[Finding]:
        prefixed = edits.names.prefixed
        for (old, new), rename in sorted(self._questions.items()):
            summary = f"is {prefixed(new)} in {rename.side} a rename of {prefixed(old)}? ({rename.evidence})"
            axioms = self._edits_naming(edits, old, new)
            yield Finding(ConflictKind.POSSIBLE_RENAME, old, summary, axioms, slot="IRI", renames=(rename,))

        yield from self.doubles.findings(edits.names)

        for old, news in sorted(self.disputed.items()):
            how = "renamed in two ways" if len(news) > 1 else "renamed on one side and deleted on the other"
            summary = f"{how}: {listed(sorted(map(prefixed, news)))}"
            yield Finding(ConflictKind.BOTH_CHANGED, old, summary, self._edits_naming(edits, old), slot="IRI")


def _terms_in(statement: StatementText) -> set[Iri]:
    return referred_to_by_id(statement).union(iris_and_datatypes_in(statement))


def _with_renames(ontology: StatementSet, renames: Mapping[Iri, Iri]) -> StatementSet:
    if not renames:
        return ontology
    if len(renames) > _MOST_RENAMES_SEARCHED:
        statements = {renamed(text, renames) for text in ontology.statements()}
    else:
        using: set[StatementText] = set()
        for old in renames:
            id_ = id_text(old)
            using.update(statements_containing(ontology.statements_spelling(old, id_), old, id_))
        statements = ontology.statements() - using
        statements.update(renamed(text, renames) for text in using)
    return ontology_of(statements, ontology.prefixes, ontology.imported)

"""Finds what new shapes demand that the old ones did not, and the edits that are to blame.

The two sides are compared as wholes. So a constraint that only moved to another shape of the same nodes is no change.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from ..diff.pairs import Edit
from ..model import vocabulary as v
from ..model.terms import is_iri
from ..model.types import Term
from .conditions import Check, Test, tests_in
from .graph import ShapesGraph, triples_in
from .prover import TooHardError, implies
from .reader import Context, Demand, Severity
from .rules import Focus, Rules, Target

# A class may have thousands of subclasses that all meet a new demand for the same reason.
_MOST_TARGETS_BLAMED = 3


class Tightening(IntEnum):
    """What an edit does to data that conformed. The gravest is the greatest."""

    # It may get a result that is less than a violation.
    WARNS = 1
    # It cannot be decided whether it still conforms.
    UNDECIDED = 2
    REJECTS = 3


class _Unmet(NamedTuple):
    """A demand on some nodes which the old shapes did not make."""

    target: Target
    demand: Demand
    tightening: Tightening


class Tightenings:
    def __init__(self, old: ShapesGraph, new: ShapesGraph, edits: Sequence[Edit], context: Context) -> None:
        self._context = context
        self._shapes = sorted({*old.shapes(), *new.shapes()})
        self._old = Rules(old, context, self._shapes)
        self._new = Rules(new, context, self._shapes)
        self._targeting = [
            shape for shape in self._shapes if self._old.stated_targets(shape) or self._new.stated_targets(shape)
        ]
        self._edits_at: dict[Term, set[Edit]] = defaultdict(set)
        for edit in edits:
            for node in self._touched_by(edit):
                self._edits_at[node].add(edit)

    def by_edit(self) -> dict[Edit, Tightening]:
        found: dict[Edit, Tightening] = {}
        roots = {shape: self._new.targets(shape) for shape in self._targeting}
        roots |= {shape: {Target(Focus.USERS, shape)} for shape in self._offered_shapes()}
        for shape, targets in roots.items():
            suspects = self._edits_behind(shape)
            if not suspects or not targets:
                continue
            try:
                blamed = self._blame(self._unmet(shape, list(targets)), suspects, shape)
            except RecursionError:
                blamed = dict.fromkeys(suspects, Tightening.UNDECIDED)
            for edit, tightening in blamed.items():
                found[edit] = max(tightening, found.get(edit, tightening))
        return found

    def _touched_by(self, edit: Edit) -> set[Term]:
        """Returns the nodes of which an edit says something, and the classes that gain or lose members by it."""
        old, new = self._old.graph, self._new.graph
        nodes = set()
        for subject, predicate, value in triples_in(filter(None, edit)):
            nodes.add(subject)
            if predicate == v.SUBCLASS_OF and is_iri(value):
                nodes |= old.superclasses(subject) ^ new.superclasses(subject)
        return nodes

    def _edits_behind(self, shape: Term) -> set[Edit]:
        nodes = set()
        for graph in (self._old.graph, self._new.graph):
            for part in graph.parts(shape):
                nodes.add(part)
                for predicate, value in graph.pairs(part):
                    if predicate in (v.sh("class"), v.sh("targetClass"), v.TYPE):
                        nodes.add(value)
                    elif predicate == v.sh("qualifiedValueShapesDisjoint"):
                        nodes.update(graph.holders(part))
                    for component in self._context.parameters.get(predicate, ()):
                        nodes |= graph.parts(component)
            for kind in graph.values(shape, v.TYPE):
                nodes |= graph.superclasses(kind)
        edits: set[Edit] = set()
        for node in nodes & self._edits_at.keys():
            edits |= self._edits_at[node]
        return edits

    def _offered_shapes(self) -> list[Term]:
        """Returns the named shapes that nothing here checks data with. They are there for others to use."""
        old, new = self._old.graph, self._new.graph
        used: set[Term] = set()
        for shape in self._targeting:
            if self._new.stated_targets(shape):
                used |= new.parts(shape)
        nested = {part for shape in self._shapes for part in new.direct_parts(shape)}
        kept: list[Term] = []
        for shape in filter(is_iri, self._shapes):
            # Constraints on a name that is neither declared nor used here can only be meant for an imported shape.
            is_extension = old.knows(shape) or not (new.values(shape, v.TYPE) or shape in nested)
            if new.is_shape(shape) and (old.is_shape(shape) or is_extension):
                kept.append(shape)
        offered = []
        # A shape comes before its parts.
        for shape in sorted(kept, key=lambda shape: -len(new.parts(shape))):
            if shape not in used:
                offered.append(shape)
                used |= new.parts(shape)
        return offered

    def _unmet(self, shape: Term, targets: list[Target]) -> list[_Unmet]:
        unmet = []
        # Targets that the same old shapes covered mostly fail a demand for the same reason.
        alike: dict[object, int] = defaultdict(int)
        for target in sorted(targets, key=repr):
            for demand in self._new.reader.demands(shape):
                if tightening := _tightening(self._old, target, demand):
                    key = (demand, shape in self._old.shapes_for(target) or target)
                    alike[key] += 1
                    if alike[key] <= _MOST_TARGETS_BLAMED:
                        unmet.append(_Unmet(target, demand, tightening))
        return unmet

    def _blame(self, unmet: list[_Unmet], suspects: set[Edit], shape: Term) -> dict[Edit, Tightening]:
        """An edit is to blame for a demand that the shape would not make without it."""
        if not unmet:
            return {}
        blamed: dict[Edit, Tightening] = {}
        unexplained = set(unmet)
        for edit in suspects:
            without = Rules(self._new.graph.edited(edit.new, edit.old), self._context, [shape])
            for each in unmet:
                if _tightening(without, each.target, each.demand):
                    blamed[edit] = max(each.tightening, blamed.get(edit, each.tightening))
                    unexplained.discard(each)
        if unexplained:
            # Several edits each make the demand, so none is needed for it.
            gravest = max(each.tightening for each in unexplained)
            for edit in [edit for edit in suspects if self._tightens_alone(edit, shape)] or suspects:
                blamed[edit] = max(gravest, blamed.get(edit, gravest))
        return blamed

    def _tightens_alone(self, edit: Edit, shape: Term) -> bool:
        alone = Rules(self._old.graph.edited(edit.old, edit.new), self._context, [shape])
        for target in alone.targets(shape) or [Target(Focus.USERS, shape)]:
            if any(_tightening(self._old, target, demand) for demand in alone.reader.demands(shape)):
                return True
        return False


def _tightening(earlier: Rules, target: Target, demand: Demand) -> Tightening | None:
    """Says what a demand does to these nodes in data that met the earlier rules. None means nothing."""
    known = earlier.known_of(target, demand.severity)
    try:
        if implies(known, demand.condition):
            return None
        is_undecided = target.focus is Focus.UNKNOWN or _rests_on_unknowns(earlier, target, demand)
    except TooHardError:
        is_undecided = True
    if demand.severity <= Severity.WARNING:
        return Tightening.WARNS
    return Tightening.UNDECIDED if is_undecided else Tightening.REJECTS


def _rests_on_unknowns(earlier: Rules, target: Target, demand: Demand) -> bool:
    """Tells whether a demand has a new test that is not understood, or a pattern in the place of another."""
    tests = {test for test in tests_in(demand.condition) if test.check in (Check.UNKNOWN, Check.PATTERN)}
    if not tests:
        return False
    former: set[Test] = set()
    for condition in earlier.known_of(target, Severity.INFO):
        former.update(tests_in(condition))
    had_pattern = any(test.check is Check.PATTERN for test in former)
    return any(test.check is Check.UNKNOWN or had_pattern for test in tests - former)

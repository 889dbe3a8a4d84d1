"""A shapes graph as a whole: which nodes it checks, and what it demands of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Set
from enum import Enum, auto
from typing import Any, NamedTuple

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.types import Term
from .conditions import ALWAYS, Check, Condition, Test, at_least
from .graph import ShapesGraph
from .paths import INVERSE, Route
from .prover import Known
from .reader import Context, Severity, ShapeReader

_CLASS_TYPES = (v.rdfs("Class"), v.CLASS)
# SHACL 1.2 and DASH have a type that makes a shape and a class at once.
_SHAPE_CLASSES = (v.sh("ShapeClass"), v.Namespace("http://datashapes.org/dash#")("ShapeClass"))


class Focus(Enum):
    INSTANCES = auto()
    NODE = auto()
    SUBJECTS = auto()
    OBJECTS = auto()
    # Those that a query picks.
    UNKNOWN = auto()
    # Those that someone else checks with a shape which has no target here.
    USERS = auto()


class Target(NamedTuple):
    """Some focus nodes. Instances are those that have this very class as a type."""

    focus: Focus
    value: Any

    @property
    def condition(self) -> Condition:
        """What is known of a node just because it is one of these."""
        match self.focus:
            case Focus.INSTANCES:
                return Test(Check.TYPE, frozenset({self.value}))
            case Focus.NODE:
                return Test(Check.AMONG, frozenset({self.value}))
            case Focus.SUBJECTS:
                return at_least(self.value, 1)
            case Focus.OBJECTS:
                return at_least(Route(INVERSE, (self.value,)), 1)
        return ALWAYS


_FOCUSES = {
    v.sh("targetClass"): Focus.INSTANCES,
    v.sh("targetNode"): Focus.NODE,
    v.sh("targetSubjectsOf"): Focus.SUBJECTS,
    v.sh("targetObjectsOf"): Focus.OBJECTS,
    v.sh("target"): Focus.UNKNOWN,
}


class Rules:
    def __init__(self, graph: ShapesGraph, context: Context, shapes: Iterable[Term]) -> None:
        """Only `shapes` are looked at for targets."""
        self.graph = graph
        self.reader = ShapeReader(graph, context)
        self._unused = context.unused
        self._shapes = shapes
        self._known: dict[Hashable, Known] = {}

    def stated_targets(self, shape: Term) -> list[Target]:
        graph = self.graph
        targets = []
        for predicate, value in graph.pairs(shape):
            if focus := _FOCUSES.get(predicate):
                targets.append(Target(focus, self.reader.description(value) if focus is Focus.UNKNOWN else value))
        if graph.is_shape(shape) and graph.is_a(shape, _CLASS_TYPES + _SHAPE_CLASSES):
            targets.append(Target(Focus.INSTANCES, shape))
        return targets

    def targets(self, shape: Term) -> Set[Target]:
        """Returns a shape's targets with each subclass by itself, but for those that the data cannot have."""
        targets: set[Target] = set()
        for target in self.stated_targets(shape):
            if target.focus is Focus.INSTANCES:
                targets.update(Target(target.focus, name) for name in self.graph.subclasses(target.value))
            else:
                targets.add(target)
        return {target for target in targets if target.focus is Focus.NODE or target.value not in self._unused}

    def shapes_for(self, target: Target) -> list[Term]:
        if target.focus is Focus.USERS:
            return [target.value]
        if target.focus is not Focus.INSTANCES:
            return self._by_target.get(target, [])
        shapes = []
        for name in self.graph.superclasses(target.value):
            shapes += self._by_target.get(Target(target.focus, name), [])
        return shapes

    def known_of(self, target: Target, severity: Severity) -> Known:
        """Returns what holds of these nodes in data that has no result of this severity or a graver one."""
        if (target, severity) not in self._known:
            known = {target.condition}
            for shape in self.shapes_for(target):
                known.update(demand.condition for demand in self.reader.demands(shape) if demand.severity >= severity)
            self._known[target, severity] = frozenset(known)
        return self._known[target, severity]

    @lazy
    def _by_target(self) -> dict[Target, list[Term]]:
        shapes = defaultdict(list)
        for shape in self._shapes:
            for target in self.stated_targets(shape):
                shapes[target].append(shape)
        return dict(shapes)

"""Property paths, in a form that is equal for two spellings of one path."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple, TypeAlias

from ..model import vocabulary as v
from ..model.terms import is_iri
from ..model.types import Term
from .graph import ShapesGraph

SEQUENCE = "sequence"
ALTERNATIVE = v.sh("alternativePath")
INVERSE = v.sh("inversePath")
ANY_NUMBER = v.sh("zeroOrMorePath")
ONE_OR_MORE = v.sh("oneOrMorePath")
OPTIONAL = v.sh("zeroOrOnePath")
_DEEPEST = 30


class Route(NamedTuple):
    """A path that is more than one property."""

    form: str
    steps: tuple[Path, ...]


Path: TypeAlias = Term | Route


def read_path(graph: ShapesGraph, node: Term, depth: int = 0) -> Path | None:
    """Returns None for a path that is not well formed."""
    if is_iri(node) and not graph.values(node, v.FIRST):
        return node
    form: str = SEQUENCE
    members = graph.members(node)
    if members is None:
        forms = [pair for pair in graph.pairs(node) if pair[0] in v.sh]
        if len(forms) != 1 or forms[0][0] not in (ALTERNATIVE, INVERSE, ANY_NUMBER, ONE_OR_MORE, OPTIONAL):
            return None
        form, value = forms[0]
        members = graph.members(value) if form == ALTERNATIVE else [value]
    if not members or depth > _DEEPEST:
        return None
    steps = []
    for member in members:
        step = read_path(graph, member, depth + 1)
        if step is None:
            return None
        steps.append(step)
    if form == ALTERNATIVE:
        steps = sorted(set(steps), key=repr)
    return Route(form, tuple(steps))


def lies_within(narrow: Path, wide: Path) -> bool:
    """Tells whether `wide` is seen to reach every value that `narrow` does."""
    if narrow == wide:
        return True
    if isinstance(narrow, Route) and narrow.form == ALTERNATIVE:
        return all(lies_within(step, wide) for step in narrow.steps)
    if not isinstance(wide, Route):
        return False
    if wide.form not in (SEQUENCE, INVERSE) and any(lies_within(narrow, step) for step in wide.steps):
        return True
    if not isinstance(narrow, Route) or len(narrow.steps) != len(wide.steps):
        return False
    is_comparable = narrow.form == wide.form or (wide.form == ANY_NUMBER and narrow.form in (ONE_OR_MORE, OPTIONAL))
    return is_comparable and all(map(lies_within, narrow.steps, wide.steps))


def leads_nowhere(path: Path, unused: Container[Term]) -> bool:
    """Tells whether a path has no values in data that uses none of these properties."""
    if not isinstance(path, Route):
        return path in unused
    if path.form in (ANY_NUMBER, OPTIONAL):
        return False
    if path.form == ALTERNATIVE:
        return all(leads_nowhere(step, unused) for step in path.steps)
    return any(leads_nowhere(step, unused) for step in path.steps)

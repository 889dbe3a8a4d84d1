"""New ids that lie outside the range of whoever made them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..modules.id_ranges import IdRange, has_number, ranges_owned_by
from ..phrases import listed
from .faults import Finding
from .scope import Scope, is_only_named

_CHECK = "id_outside_range"


def ids_outside_range(scope: Scope) -> Iterator[Finding]:
    """If an editor's name fits no range, only an id that lies in nobody's is known to be wrong."""
    if not scope.plan.level(_CHECK):
        return
    numbered = list(filter(has_number, scope.created))
    ranges = scope.plan.id_ranges() if numbered else ()
    if not ranges:
        return
    allowed = _ranges_of_all(scope.plan.editors(), ranges)
    for entity in numbered:
        series = [each for each in ranges if each.is_for(entity) and (each.prefix or scope.is_own(entity))]
        if not series or is_only_named(scope.new, entity) or scope.new.is_deprecated(entity):
            continue
        holding = [each for each in series if each.holds(entity)]
        own = [each for each in series if each in allowed]
        if any(each in own for each in holding) or (holding and not own):
            continue
        message = f"has an id in the range of {holding[0].owner}" if holding else "has an id in nobody's range"
        if own:
            message += f", while {listed([each.in_words for each in own])}"
        yield Finding(_CHECK, entity, message)


def _ranges_of_all(editors: Sequence[str], ranges: Sequence[IdRange]) -> list[IdRange]:
    owned = [ranges_owned_by(editor, ranges) for editor in editors]
    return [each for own in owned for each in own] if all(owned) else []

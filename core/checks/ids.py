"""New ids that lie outside the range of whoever made them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..modules.id_ranges import IdRange, has_number, ranges_owned_by
from ..phrases import listed
from .faults import Finding, Gap
from .scope import Scope, is_only_named

_CHECK = "id_outside_range"


def ids_outside_range(scope: Scope) -> Iterator[Finding]:
    """If an editor's name fits no range, only an id that lies in nobody's is known to be wrong."""
    level = scope.plan.level(_CHECK)
    numbered = list(filter(has_number, scope.created)) if level else []
    if not (level and numbered):
        return
    old, new = scope.plan.id_ranges()
    for error in new.errors:
        if old.found and not old.errors:
            scope.gaps.append(Gap(f"the old side's id ranges were used, since {error}"))
        else:
            scope.gaps.append(Gap(f"the check {_CHECK} did not run in full: {error}", is_failure=True, level=level))
    ranges = list(dict.fromkeys([*old.found, *new.found]))
    if not ranges:
        return
    editors = scope.plan.editors()
    for entity in numbered:
        series = [each for each in ranges if each.is_for(entity) and (each.prefix or scope.is_own(entity))]
        if not series or is_only_named(scope.new, entity) or scope.new.is_deprecated(entity):
            continue
        holding = [each for each in series if each.holds(entity)]
        # A change may give out a new range, but not one that is taken.
        if taken := [each for each in holding if each in old.found]:
            holding = taken
        creators = scope.plan.creators(entity) if len(editors) > 1 else ()
        allowed = _ranges_of_all(creators or editors, ranges)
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

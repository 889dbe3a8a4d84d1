"""Finds the faults that both sides' edits make together, and that neither side has by itself."""

from collections.abc import Callable, Iterable

from ..conflicts import ConflictKind, Finding
from ..sides import Edits
from .assertions import broken_limits
from .context import Context
from .groups import tied_members
from .hierarchies import cycles, related_ancestors
from .identities import id_clashes
from .kinds import changed_kinds
from .removals import needed_declarations, removed_but_used
from .replacements import broken_replacements
from .rewrites import rewritten_twice
from .values import contradicting_values, two_headers

__all__ = ["DETECTORS", "needed_declarations"]

_SEARCHES = (
    rewritten_twice,
    contradicting_values,
    tied_members,
    two_headers,
    broken_limits,
    id_clashes,
    removed_but_used,
    changed_kinds,
    broken_replacements,
    cycles,
    related_ancestors,
)


def _run_searches(edits: Edits) -> list[Finding]:
    if not edits.ours.touched or not edits.theirs.touched:
        return []
    context = Context(edits)
    findings: list[Finding] = []
    for search in _SEARCHES:
        findings += search(context)
    rings = [finding for finding in findings if finding.kind is ConflictKind.CYCLE]
    return [finding for finding in findings if not _is_part_of_ring(finding, rings)]


def _is_part_of_ring(finding: Finding, rings: list[Finding]) -> bool:
    """Two terms that give way to each other are one question, though each is deprecated and used."""
    return finding.kind is ConflictKind.REMOVED_BUT_USED and any(finding.axioms <= ring.axioms for ring in rings)


# Each is called once for a merge.
DETECTORS: tuple[Callable[[Edits], Iterable[Finding]], ...] = (_run_searches,)

"""Runs every check on one change."""

from __future__ import annotations

from collections.abc import Callable

from ..diff.structural import Comparison
from ..model.names import Names, one_line
from ..model.types import Iri
from .duplicates import duplicates, multiples
from .faults import CHECKS, Fault, Faults, Gap
from .ids import ids_outside_range
from .missing import missing_wordings
from .plan import Plan
from .queries import own_faults
from .references import References
from .scope import Scope
from .white_space import stray_white_space

_SETTINGS_DIFFER = "the two sides' settings differ in [checks], so the checks of both ran, each at its graver level"


def find_faults(comparison: Comparison, renamed: Callable[[Iri], Iri], names: Names, plan: Plan) -> Faults:
    """`comparison` has the renames made on its old side, and `renamed` gives an old term's new IRI."""
    scope = Scope(comparison, names, plan)
    references = References(scope)
    findings = references.findings()
    findings += missing_wordings(scope, references.undeclared)
    findings += duplicates(scope)
    findings += multiples(scope)
    findings += stray_white_space(scope)
    findings += ids_outside_range(scope)

    faults = list(own_faults(scope, renamed))
    for check, entity, message in findings:
        if level := plan.level(check):
            faults.append(Fault(level, check, entity, message))
    faults = [fault._replace(message=one_line(fault.message)) for fault in set(faults)]
    faults.sort(key=lambda fault: (fault.level.rank, fault.check, names(fault.entity).casefold(), fault))

    gaps = [*plan.gaps, *scope.gaps, *scope.undecided()]
    if not plan.gaps and _is_lowered(plan):
        gaps.append(Gap(_SETTINGS_DIFFER))
    return Faults(faults, [gap._replace(text=one_line(gap.text)) for gap in dict.fromkeys(gaps)])


def _is_lowered(plan: Plan) -> bool:
    """Tells whether the old side's settings ask for anything that the new side's do not."""
    if any(plan.level(check) is not plan.new.level(check) for check in CHECKS):
        return True
    return not set(plan.old.queries) <= set(plan.new.queries)

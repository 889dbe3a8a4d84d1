"""Runs every check on one change."""

from __future__ import annotations

from ..diff.structural import Comparison
from ..model import vocabulary as v
from ..model.names import Names, one_line
from .duplicates import duplicates, multiples
from .faults import CHECKS, Fault, Faults, Gap
from .ids import ids_outside_range
from .missing import missing_wordings
from .plan import Plan
from .queries import own_faults
from .references import References
from .scope import Renames, Scope
from .white_space import stray_white_space

_SETTINGS_DIFFER = "the two sides' settings differ in [checks], so the checks of both ran, each at its graver level"


def find_faults(comparison: Comparison, renames: Renames, names: Names, plan: Plan) -> Faults:
    """`comparison` has the renames made on its old side."""
    scope = Scope(comparison, renames, names, plan)
    references = References(scope)
    findings = references.findings()
    findings += missing_wordings(scope, references.undeclared)
    findings += duplicates(scope)
    findings += multiples(scope)
    findings += stray_white_space(scope)
    findings += ids_outside_range(scope)

    faults = list(own_faults(scope))
    for check, entity, message in findings:
        if level := plan.level(check):
            faults.append(Fault(level, check, entity, message))
    faults = [fault._replace(message=one_line(fault.message)) for fault in set(faults)]
    faults.sort(key=lambda fault: (fault.level.rank, fault.check, names(fault.entity).casefold(), fault))

    gaps = [*plan.gaps, *scope.gaps, *scope.undecided()]
    if v.IMPORTS in scope.added or plan.changed_in_imports():
        for cause in plan.broken_imports():
            gaps.append(Gap(f"the uses of imported terms could not be checked: {cause}", is_failure=True))
    if not plan.gaps and _is_lowered(plan):
        gaps.append(Gap(_SETTINGS_DIFFER))
    return Faults(faults, [gap._replace(text=one_line(gap.text)) for gap in dict.fromkeys(gaps)])


def _is_lowered(plan: Plan) -> bool:
    """Tells whether the old side's settings ask for anything that the new side's do not."""
    if any(plan.level(check) is not plan.new.level(check) for check in CHECKS):
        return True
    return not set(plan.old.queries) <= set(plan.new.queries)

"""The verbs that tell which faults a change brought. A review has them as `faults`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..checks.faults import Fault, Faults, Level
from ..checks.plan import Plan
from ..errors import OntotrailError
from ..history.details import Saved
from ..imports.resolver import borrowed_statements
from ..modules.reading import FolderReading
from ..phrases import counted
from ..reports.content import Report
from ..reports.data import faults_json
from ..review.overrides import Overrides
from ..review.review import Review
from ..syntax.reading import Reading
from .check_plan import plan_checks, rules_in_file
from .compare import compare
from .source import Source
from .states import OntologyState, state_of_version

__all__ = [
    "Fault",
    "Faults",
    "Level",
    "checks_for",
    "faults_by_editor",
    "faults_of_save",
    "has_fault_as_grave_as",
    "list_faults",
]

_MOST_LISTED = 20
# Statements. A larger save is a release, and would take several times as long with its checks.
_MOST_CHECKED = 20_000


def checks_for(old: OntologyState, new: OntologyState, settings: Path | None = None) -> Plan:
    """Reads the checks that each side's project sets, or else those of one file of `settings` for both."""
    if settings is None:
        return plan_checks(old, new)
    return plan_checks(old, new, (rules_in_file(settings), rules_in_file(settings)))


def has_fault_as_grave_as(faults: Faults, level: Level) -> bool:
    """Raises an error if a check did not run, since a gate must not pass on that."""
    _require_none(faults.failures_for(level))
    return bool(faults.as_grave_as(level))


def list_faults(report: Report) -> list[dict[str, Any]]:
    _require_none(report.faults.failures)
    return faults_json(report)


def _require_none(failures: list[str]) -> None:
    if failures:
        raise OntotrailError("; ".join(failures))


def faults_by_editor(review: Review, editor: str) -> Faults:
    """Returns the faults of unsaved changes that are to be saved under this name."""
    if not editor:
        return review.faults
    return review.faults_under(replace(review.check_plan(), editors=lambda: [editor]))


def faults_of_save(source: Source, saved: Saved, reading: Reading | None) -> list[str]:
    """Returns a line for each fault that a version brought. It never fails, since the version has been saved."""
    version = saved.version
    if len(version.parents) != 1 or not (saved.added or saved.removed):
        return []
    try:
        old = state_of_version(source, source.graph(source.model_of(version)).versions[version.parents[0]])
        new = state_of_version(source, version)
        if saved.added + saved.removed > _MOST_CHECKED:
            return [f"so much changed that it was not checked for new faults; {_how_to_list(saved)}"]
        plan = plan_checks(old, new)
        old, new = _by_blocks(old, new, reading)
        review = compare(old, new, overrides=Overrides(), checks=plan).review
        faults = review.faults
    except OntotrailError as error:
        return [f"it could not be checked for new faults: {error}"]
    lines = [f"new fault: {review.name(fault.entity)}: {fault.text}" for fault in faults.found[:_MOST_LISTED]]
    if more := len(faults.found) - len(lines):
        lines.append(f"and {counted(more, 'more new fault')}; {_how_to_list(saved)}")
    return lines + faults.failures


def _by_blocks(old: OntologyState, new: OntologyState, reading: Reading | None) -> tuple[OntologyState, OntologyState]:
    """A large file that was read by its blocks answers a few questions sooner than an index that has to be loaded."""
    modules = reading.modules if isinstance(reading, FolderReading) else ()
    if reading is None or len(modules) > 1:
        return old, new
    ontology = modules[0].ontology if modules else reading.ontology()
    # A small file need not load this.
    from ..blocks.ontology import BlockOntology

    if not isinstance(ontology, BlockOntology) or not ontology.is_read_beside(old.ontology):
        return old, new
    before = ontology.unchanged(old.ontology.prefixes, borrowed_statements(old.imports()))
    after = BlockOntology(ontology.statements(), ontology.prefixes, borrowed_statements(new.imports()))
    return replace(old, ontology=before), replace(new, ontology=after)


def _how_to_list(saved: Saved) -> str:
    return f"'ontotrail-cli diff' of {saved.version.parents[0][:10]} and {saved.version.id[:10]} lists them"

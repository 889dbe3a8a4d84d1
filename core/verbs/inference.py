"""The verbs that reason about a step in a model's history.

An `OntologyState` is too large to send to another process. These take the step's two ends by name and load them
themselves, and their results are small.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..history.blame_causes import blame_causes
from ..history.consistency import Checker, reasoner_for
from ..history.working_file import WorkingFile
from ..model.substitution import substituted
from ..model.types import StatementText
from ..progress import Progress, silent
from ..reasoning.consequences import Consequences, consequences_of
from ..reasoning.explanations import Cause, explain
from ..reasoning.languages import language_named
from ..reasoning.limits import Limits
from ..reasoning.verdicts import Verdict
from ..review.review import Review
from ..store.records import Model, Version
from .check import check
from .compare import compare
from .source import Source
from .states import OntologyState, empty_state, state_of_version

__all__ = ["Consequences", "End", "Step", "check_new_end", "consequences_of_step", "why_changed"]

# A version, the working file, or the nothing that comes before a first version.
End = Version | Path | None


class Step(NamedTuple):
    """Two states of a model that are being compared."""

    model: Model
    old: End
    new: End


def check_new_end(source: Source, step: Step, limits: Limits | None = None, progress: Progress = silent) -> Verdict:
    """Checks the state that a step leads to, and stores its classification for the questions that follow."""
    state = _load(source, step.model, step.new)
    return check(state, limits=limits, stores_classification=True, progress=progress).verdict


def consequences_of_step(
    source: Source, step: Step, language: str, limits: Limits | None = None, progress: Progress = silent
) -> Consequences:
    """Works out what a step does to what follows. `compare.with_consequences` makes a review of the result."""
    old = _load(source, step.model, step.old)
    new = _load(source, step.model, step.new)
    with reasoner_for(source.store, limits, progress) as reasoner:
        found = consequences_of(compare(old, new).review, (old.theory(), new.theory()), language, reasoner)
        for state, verdict in zip((old, new), found.verdicts, strict=True):
            if verdict and state.version:
                # It is classified already, so this only stores the verdict for the timeline.
                Checker(source.store, reasoner).of_version(state.version)
    return found


def why_changed(
    source: Source,
    step: Step,
    goal: StatementText,
    *,
    language: str = "owl",
    is_lost: bool = False,
    limits: Limits | None = None,
    progress: Progress = silent,
) -> list[Cause]:
    """Explains a statement that holds after a step, or a lost one that held before it, and marks what the step changed.

    The goal uses the new IRIs of renamed entities. A rename alone does not count as a change.
    """
    old = _load(source, step.model, step.old)
    new = _load(source, step.model, step.new)
    review = compare(old, new).review
    changed: set[StatementText] = set()
    if step.old:
        changed = _changed_statements(review, is_lost, progress)
    if is_lost:
        holding = old
        change = "removed"
        goal = substituted(goal, review.renaming.backward)
    else:
        holding = new
        change = "added"

    with reasoner_for(source.store, limits, progress) as reasoner:
        causes = explain(language_named(language)(holding.theory(), reasoner), goal, changed, change)
    # What a working file shares with the newest version is blamed as it is there.
    version = holding.version or source.graph(step.model).head
    if version is None:
        return causes
    return blame_causes(source.store, causes, version, new.version)


def _load(source: Source, model: Model, end: End) -> OntologyState:
    if end is None:
        return empty_state()
    if isinstance(end, Version):
        return state_of_version(source, end)
    file = WorkingFile.read(source.store, model, end)
    return OntologyState(end.name, file.ontology, file.imports.copy, source=source, model=model)


def _changed_statements(review: Review, is_lost: bool, progress: Progress) -> set[StatementText]:
    """Returns the statements that were removed, or else those that were added, other than by a rename."""
    changed = set()
    for change in review.all_changes(progress):
        if change.rename:
            continue
        for edit in change.edits:
            statement = edit.old if is_lost else edit.new
            if statement:
                changed.add(statement)
    return changed

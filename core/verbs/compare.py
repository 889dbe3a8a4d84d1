"""The verb that compares two states of an ontology. `report.py` writes its result in a format."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..blocks.limits import SMALLEST_PAIR_BYTES
from ..checks.plan import Plan
from ..diff.folders import comparison_of, is_incomplete
from ..diff.structural import Comparison
from ..errors import OntotrailError, ReadError
from ..history.consistency import reasoner_for
from ..history.working_file import name_of
from ..modules.pair import read_both_folders
from ..progress import Progress, silent
from ..reasoning.consequences import Consequences, consequences_of
from ..reasoning.languages import LANGUAGES
from ..reasoning.limits import Limits
from ..reasoning.reasoner import Reasoner
from ..reasoning.semantic_review import SemanticReview
from ..reports.content import Report
from ..review.advice import Advice
from ..review.naming import DEFAULT_NAMING, Naming
from ..review.notes import Notes, load_notes
from ..review.overrides import GradeRules, Overrides, read_rules
from ..review.renames import Answers
from ..review.review import Review
from ..syntax.parallel import Both, read_both
from ..syntax.read import read_file
from .check_plan import plan_checks
from .project import settings_at
from .states import OntologyState, state_of_reading, surroundings_of

__all__ = [
    "LANGUAGES",
    "Advice",
    "Answers",
    "Comparison",
    "FilePair",
    "Naming",
    "Notes",
    "Report",
    "Review",
    "compare",
    "compare_statements",
    "files_called",
    "is_incomplete",
    "notes_for",
    "overrides_for",
    "read_file_pair",
    "with_consequences",
]


class FilePair(NamedTuple):
    """Two files that were read together, with the statements in which they differ."""

    old: OntologyState
    new: OntologyState
    statements: Comparison


def compare(
    old: OntologyState,
    new: OntologyState,
    *,
    naming: Naming = DEFAULT_NAMING,
    notes: Notes | None = None,
    renames: Answers | None = None,
    semantic: str | None = None,
    limits: Limits | None = None,
    statements: Comparison | None = None,
    overrides: Overrides | None = None,
    checks: Plan | None = None,
    progress: Progress = silent,
) -> Report:
    """Tells what changed between two states. Renames are found at once, and changes when they are asked for.

    `renames` adds to the answers that the repository remembers, for this comparison alone. With a `semantic` language,
    what follows from each side is compared. A caller that has the `notes` or the differing `statements` already passes
    them, and they are not fetched again. The same goes for the `overrides` and the `checks`.
    """
    if statements is None:
        statements = compare_statements(old, new)
    if notes is None:
        notes = notes_for(old, new)
    answers = notes.answers
    if renames:
        answers = {**answers, **renames}

    review = Review(statements, naming.names(old.ontology, new.ontology), answers, progress)
    review.overrides = overrides_for(old, new) if overrides is None else overrides
    review.non_sources = old.project.non_sources
    review.surroundings = surroundings_of(old, new, answers)
    review.check_plan = partial(plan_checks, old, new) if checks is None else lambda: checks
    if semantic is not None:
        with _reasoner(old, new, limits, progress) as reasoner:
            consequences = consequences_of(review, (old.theory(), new.theory()), semantic, reasoner)
        review = with_consequences(review, consequences)

    old_label = old.version.label if old.version else None
    return Report(review, titles=(old.title, new.title), notes=notes, label=old_label)


def overrides_for(
    old: OntologyState, new: OntologyState, settings: Path | None = None, *, is_strict: bool = True
) -> Overrides:
    """Reads the grades that each side's project sets, or else those of one file of `settings` for both.

    A bad entry raises ReadError. If it lies in the old side's version, where nobody can mend it, or without
    `is_strict`, the review warns of it instead.
    """
    prefixes = {**old.ontology.prefixes, **new.ontology.prefixes}
    if settings is not None:
        given = settings_at(settings)
        rules = read_rules(given, prefixes)
        return Overrides(rules, rules, given.remarks())
    sides = []
    faults = []
    for state in (old, new):
        try:
            own = state.project.settings()
            sides.append(read_rules(own, prefixes))
            faults += own.remarks() if own else []
        except ReadError as error:
            if is_strict and (state is new or state.version is None):
                raise
            sides.append(GradeRules())
            faults.append(f"{error}, so its grades are not used")
    return Overrides(sides[0], sides[1], list(dict.fromkeys(faults)))


def compare_statements(old: OntologyState, new: OntologyState) -> Comparison:
    """Finds only which statements were removed and added, which is the cheap first step of `compare`."""
    return comparison_of(old.ontology, new.ontology)


def with_consequences(asserted: Review, consequences: Consequences) -> Review:
    """Makes the semantic diff from consequences that were worked out earlier, or in another process."""
    return SemanticReview(asserted, consequences)


def files_called(review: Review, names: Iterable[str]) -> frozenset[str]:
    """Returns the paths for a filter by file. A name is a path from the top, a subfolder, or the end of a path."""
    paths: set[str] = set()
    for name in names:
        if review.files is None:
            raise OntotrailError(f"the changes cannot be filtered by the file {name}, since neither side is a folder")
        paths |= review.files.paths_called(name)
    return frozenset(paths)


def notes_for(old: OntologyState, new: OntologyState) -> Notes:
    """Loads the rename answers, ticks and comments that apply: those of the new side's model, or else the old one's."""
    for state in (new, old):
        if state.source and state.model:
            return load_notes(state.source.store, state.model)
    return Notes()


def read_file_pair(
    old_path: Path,
    new_path: Path,
    base: str | None = None,
    *,
    with_imports: bool = True,
    may_start_process: bool = True,
    progress: Progress = silent,
) -> FilePair:
    """Reads two files or folders, sharing what work it can. Pass the result's `statements` on to `compare`."""
    old_title, new_title = name_of(old_path), name_of(new_path)
    if old_title == new_title:
        old_title, new_title = str(old_path), str(new_path)
    if old_path.is_dir() or new_path.is_dir():
        both = read_both_folders(old_path, new_path, base, progress)
    elif by_blocks := _read_by_blocks(old_path, new_path, base):
        both = by_blocks
    elif may_start_process:
        both = read_both(old_path, new_path, base, progress)
    else:
        both = Both(read_file(old_path, base, progress), read_file(new_path, base, progress))
    old = state_of_reading(both.old, old_path, old_title, with_imports=with_imports)
    new = state_of_reading(both.new, new_path, new_title, with_imports=with_imports)
    return FilePair(old, new, comparison_of(old.ontology, new.ontology, both.difference))


def _read_by_blocks(old_path: Path, new_path: Path, base: str | None) -> Both | None:
    if not (new_path.is_file() and new_path.stat().st_size >= SMALLEST_PAIR_BYTES):
        return None
    # Small files would load this for nothing.
    from ..blocks.pair import read_by_blocks

    return read_by_blocks(old_path, new_path, base)


def _reasoner(old: OntologyState, new: OntologyState, limits: Limits | None, progress: Progress) -> Reasoner:
    """Returns a reasoner that reuses the repository's classifications, if either side lies in one."""
    source = new.source or old.source
    if source is None:
        return Reasoner(limits, progress)
    return reasoner_for(source.store, limits, progress)

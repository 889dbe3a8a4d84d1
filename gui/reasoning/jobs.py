"""Reasoning that runs in a process of its own. Nothing here may import Qt."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ontotrail.core.history.bisect import Breaking, find_breaking
from ontotrail.core.history.blame_causes import blamed
from ontotrail.core.history.consistency import Checker, reasoner_for, theory_of
from ontotrail.core.history.revert import review_of
from ontotrail.core.history.working_file import WorkingFile
from ontotrail.core.model.ontology import Ontology, StatementSet
from ontotrail.core.model.substitution import substituted
from ontotrail.core.progress import Progress
from ontotrail.core.reasoning.consequences import Consequences, consequences_of
from ontotrail.core.reasoning.explanations import Cause, explain
from ontotrail.core.reasoning.languages import language_named
from ontotrail.core.reasoning.logic import Logic
from ontotrail.core.reasoning.reasoner import Limits
from ontotrail.core.reasoning.theory import Theory
from ontotrail.core.reasoning.verdicts import State, Verdict
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store

# A version, the working file, or nothing.
Place = Version | Path | None


class Setting(NamedTuple):
    repository: Path
    model: Model
    old: Place
    new: Place
    limits: Limits


def _load(store: Store, model: Model, place: Place) -> tuple[Ontology, Theory]:
    if isinstance(place, Version):
        return store.snapshot(place), theory_of(store, place)
    if place is None:
        return StatementSet(set()), Theory(())
    file = WorkingFile.read(store, model, place)
    return file.ontology, Theory(file.ontology.statements(), file.imports)


def compare(setting: Setting, language: str, progress: Progress) -> Consequences:
    with Store.open(setting.repository) as store, reasoner_for(store, setting.limits, progress) as reasoner:
        (old, before), (new, after) = (_load(store, setting.model, place) for place in (setting.old, setting.new))
        found = consequences_of(review_of(store, setting.model._key, old, new), (before, after), language, reasoner)
        for place, verdict in zip((setting.old, setting.new), found.verdicts, strict=True):
            if verdict and isinstance(place, Version):
                # It is classified already, so this only keeps the verdict for the timeline.
                Checker(store, reasoner).of_version(place)
        return found


def why(setting: Setting, language: str, goal: str, is_lost: bool, progress: Progress) -> list[Cause]:
    """A lost statement is explained in the old side, where it held."""
    with Store.open(setting.repository) as store, reasoner_for(store, setting.limits, progress) as reasoner:
        (old, before), (new, after) = (_load(store, setting.model, place) for place in (setting.old, setting.new))
        review = review_of(store, setting.model._key, old, new)
        closure = language_named(language)(before if is_lost else after, reasoner)
        edits = [edit for change in review.all_changes(progress) if not change.rename for edit in change.edits]
        changed = {(edit.old if is_lost else edit.new) or "" for edit in edits} if setting.old else set()
        goal = substituted(goal, review.renaming.backward) if is_lost else goal
        causes = explain(closure, goal, changed, "removed" if is_lost else "added")
        head = store.graph(setting.model).head
        first, last = (place if isinstance(place, Version) else None for place in (setting.old, setting.new))
        holding = (first if is_lost else last) or head
        return blamed(store, causes, holding, last) if holding else causes


def check(setting: Setting, progress: Progress) -> Verdict:
    with Store.open(setting.repository) as store, reasoner_for(store, setting.limits, progress) as reasoner:
        checker, place = Checker(store, reasoner), setting.new
        if isinstance(place, Version):
            return checker.of_version(place)
        return checker.of_logic(Logic(_load(store, setting.model, place)[1]))


def check_history(setting: Setting, progress: Progress) -> Counter[State]:
    with (
        Store.open(setting.repository) as store,
        reasoner_for(store, setting.limits, progress, keeps=False) as reasoner,
    ):
        newest_first = list(reversed(store.graph(setting.model).versions.values()))
        return Counter(verdict.state for _, verdict in Checker(store, reasoner).of_all(newest_first))


def bisect(setting: Setting, start: Version, entity: str | None, progress: Progress) -> Breaking:
    with (
        Store.open(setting.repository) as store,
        reasoner_for(store, setting.limits, progress, keeps=False) as reasoner,
    ):
        return find_breaking(store, Checker(store, reasoner), start, entity)

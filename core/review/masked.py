"""Finds what the sources of a folder lost, where a copy such as a release still says it and so hides the loss."""

from __future__ import annotations

from collections.abc import Callable, Set
from typing import NamedTuple

from ..diff.files import FileComparison
from ..diff.structural import Comparison
from ..model.ontology import StatementSet
from ..model.types import StatementText


class Masked(NamedTuple):
    # From the new side as it is, to the new side without what only the copies say.
    comparison: Comparison
    copies: list[str]


def masked_in(raw: Comparison, files: FileComparison, non_sources: Callable[[], Set[str] | None]) -> Masked | None:
    """`non_sources` gives the old paths that look like no source, or None if the project has chosen its files."""
    if not files.is_between_files:
        return None
    dropped = {statement for statement in files.left.keys() - set(raw.removed) if not files.entered_by(statement)}
    others = non_sources() if dropped else None
    if others is None:
        return None
    copies = _copies(files, others)
    lost: set[StatementText] = set()
    for statement in dropped if copies else ():
        pairs = map(files.pair_from, files.left_by(statement))
        if any(pair.path not in copies | others and not (pair.new and pair.new.fault) for pair in pairs):
            lost.add(statement)
    hiding = []
    for module in files.new_modules if lost else ():
        if module.path not in copies:
            lost.difference_update(module.ontology.statements())
    for module in files.new_modules if lost else ():
        if module.path in copies and not lost.isdisjoint(module.ontology.statements()):
            hiding.append(module.path)
    if not hiding:
        return None
    without = StatementSet(set(raw.new.statements()) - lost, raw.new.prefixes)
    return Masked(Comparison(raw.new, without, (sorted(lost), [])), hiding)


def _copies(files: FileComparison, non_sources: Set[str]) -> set[str]:
    """Returns the new paths of the files that are no sources, or that are unchanged and have a changed one's IRI."""
    changed_names: set[str] = set()
    for pair in files.pairs:
        if pair.old and pair.new and not pair.has_same_bytes and pair.old.path not in non_sources:
            changed_names.update(pair.old.names)
    copies = set()
    for pair in files.pairs:
        if pair.old and pair.new:
            is_namesake = pair.has_same_bytes and not changed_names.isdisjoint(pair.old.names)
            if is_namesake or pair.old.path in non_sources:
                copies.add(pair.path)
    return copies

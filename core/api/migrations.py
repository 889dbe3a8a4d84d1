"""Bringing a file from one release of an ontology to another."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import ArgumentError
from ..model.terms import iri_value
from ..verbs.migrate import MigrationOptions, Outcome, plan_lines, plan_migration, write_migration
from .arguments import explains_arguments
from .diffs import Source, confirmed_renames, state_of


@dataclass(frozen=True)
class Migration:
    """What a migration replaced, or would replace, and what it left."""

    # The new IRI for each old one.
    replaced: dict[str, str]
    # The candidates for each IRI that a person must decide on.
    left: dict[str, list[str]]
    # All of it in words, with what else the user should be told.
    report: str


@explains_arguments
def migrate(
    old: Source,
    new: Source,
    path: str | os.PathLike[str],
    *,
    output: str | os.PathLike[str] | None = None,
    via: Sequence[Source] = (),
    renames: Mapping[str, str] | None = None,
) -> Migration:
    """Replaces retired terms in an ontology, a folder, RDF data, a list or a table. Without `output` it only previews.

    `via` are releases between the two, oldest first. `renames` are your choices, as old and new IRIs or ids.
    """
    confirmed_renames(renames or {})
    if isinstance(via, str):
        raise ArgumentError("via must be a list of releases")
    options = MigrationOptions(via=list(map(state_of, via)), renames=renames)
    plan = plan_migration(state_of(old, title="old"), state_of(new, title="new"), Path(path), options)
    notes = []
    if output is not None:
        written, plan = write_migration(plan, Path(output))
        notes = [written.note] if written.note else []
    left = {}
    for entry in plan.having(Outcome.LEFT):
        left[iri_value(entry.term)] = [iri_value(candidate.term) for candidate in entry.fate.candidates]
    replaced = {iri_value(former): iri_value(latter) for former, latter in plan.replacements.items()}
    return Migration(replaced, left, "\n".join([*plan_lines(plan), *notes]))

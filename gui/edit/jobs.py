"""Edits that parse, and so run in a process of their own. Nothing here may import Qt."""

from pathlib import Path

from ontotrail.core.edit import working_file as working
from ontotrail.core.edit.script import Step
from ontotrail.core.progress import Progress
from ontotrail.core.store.records import Model
from ontotrail.core.store.store import Store
from ontotrail.core.towl import transaction


def edit(repository: Path, model: Model, steps: list[Step], progress: Progress) -> working.Edited:
    with Store.open(repository) as store:
        return working.edit_working_file(store, model, steps, progress)


def put_in(repository: Path, model: Model, edited: working.Edited, progress: Progress) -> None:
    with Store.open(repository) as store:
        working.put_in(store, model, edited)


def apply(repository: Path, steps: list[Step], options: transaction.Options, progress: Progress) -> transaction.Outcome:
    with Store.open(repository) as store:
        return transaction.apply(store, steps, "", options, progress)

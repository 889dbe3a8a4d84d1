"""Branches and merges, and histories that come from or go elsewhere."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...git import importing, sharing
from ...history import branching, merging, saving
from ...store.records import Model, Version
from ...temporal.documents.chronicle import chronicle_of
from ...temporal.documents.formats import exported, form_named, read_chronicle
from ...temporal.documents.graph_store import GraphStore
from ...temporal.documents.importing import import_chronicle
from ..merges import Merged, checked_choices, open_conflicts
from .base import Verbs


class SharingVerbs(Verbs):
    def branches(self, *, model: str | None = None) -> dict[str, Version]:
        return dict(self._store.graph(self._store.catalogue.model(model)).heads)

    def create_branch(self, name: str, ref: Version | str, *, model: str | None = None) -> None:
        branching.create_branch(self._store, self._version(ref, model), name)

    def switch(self, branch: str, *, model: str | None = None) -> None:
        branching.switch_branch(self._store, self._store.catalogue.model(model), branch)

    def rename_branch(self, old: str, new: str, *, model: str | None = None) -> None:
        branching.rename_branch(self._store, self._store.catalogue.model(model), old, new)

    def delete_branch(self, name: str, *, model: str | None = None) -> None:
        branching.delete_branch(self._store, self._store.catalogue.model(model), name)

    def merge(
        self,
        ref: Version | str,
        message: str = "",
        *,
        method: str = "three-way",
        model: str | None = None,
        check: bool = False,
    ) -> Merged:
        """Into the current branch, by three-way, union or cherry-pick. With conflicts, go on with `resolve`."""
        store, theirs = self._store, self._version(ref, model)
        target = store.catalogue.model_with_key(theirs._model)
        if merging.start_merge(store, theirs, merging.Method(method)) is merging.Start.PENDING:
            merging.set_checked(store, target, check)
            return self.resolve({}, message, model=f"{target.project}/{target.name}")
        return Merged((), store.graph(target).head)

    def resolve(self, choices: Mapping[str, str], message: str = "", *, model: str | None = None) -> Merged:
        """Settles conflicts of the merge that is under way, as in `merge_files`, and finishes it once none is open."""
        target = self._store.catalogue.model(model)
        with merging.VersionMerge(self._store, target) as versions:
            made = checked_choices(versions.merge, choices, versions.pending.choices)
            if (saved := versions.settle(made, saving.Details(message))) is None:
                return Merged(open_conflicts(versions.merge, made))
        return Merged((), saved.version, keeps_layout=not saved.is_afresh)

    def abort_merge(self, *, model: str | None = None) -> None:
        merging.abort_merge(self._store, self._store.catalogue.model(model))

    def import_git(self, folder: str | os.PathLike[str], path: str, *, model: str | None = None) -> Model:
        """Takes in the history of a file in a git checkout, or what is new in it."""
        return importing.import_git(self._store, importing.locate(Path(folder), path), model).model

    def pull(self, url: str | None = None) -> list[Model]:
        """Returns the models in which a merge has begun, for `resolve` to finish."""
        return sharing.pull(self._store, url).merging

    def push(self, url: str | None = None) -> None:
        sharing.push(self._store, url)

    def export_history(self, form: str = "trig", *, model: str | None = None) -> bytes:
        """As trig, tags or owl-s-t."""
        return exported(self._store, self._store.catalogue.model(model)._key, form_named(form))

    def import_history(self, path: str | os.PathLike[str], *, model: str | None = None) -> Model:
        return import_chronicle(self._store, read_chronicle(Path(path)), model).model

    def publish(self, url: str, refs: Iterable[Version | str], *, model: str | None = None) -> int:
        """Sends versions to a SPARQL 1.1 Graph Store, and returns how many it lacked."""
        versions = sorted({self._version(ref, model) for ref in refs}, key=lambda version: version._key)
        return GraphStore(url).publish(chronicle_of(self._store, versions)).sent if versions else 0

    def fetch(self, url: str, *, model: str | None = None) -> Model:
        return import_chronicle(self._store, GraphStore(url).chronicle(model), model).model

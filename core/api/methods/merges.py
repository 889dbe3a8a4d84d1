"""Merging versions."""

from __future__ import annotations

from collections.abc import Mapping

from ...history import merge as merging
from ...history.details import Details
from ...store.records import Version
from ..merges import Merged, checked_choices, open_conflicts
from .base import Methods


class MergeMethods(Methods):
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
        target = store.model_of(theirs)
        if merging.start_merge(store, theirs, merging.Method(method)) is merging.Start.PENDING:
            merging.set_checked(store, target, check)
            return self.resolve({}, message, model=f"{target.project}/{target.name}")
        return Merged((), store.graph(target).head)

    def resolve(self, choices: Mapping[str, str], message: str = "", *, model: str | None = None) -> Merged:
        """Settles conflicts of the merge that is under way, as in `merge_files`, and finishes it once none is open."""
        target = self._store.catalogue.model(model)
        with merging.VersionMerge(self._store, target) as versions:
            made = checked_choices(versions.merge, choices, versions.pending.choices)
            if (saved := versions.settle(made, Details(message))) is None:
                return Merged(open_conflicts(versions.merge, made))
        return Merged((), saved.version, keeps_layout=not saved.layout_lost)

    def abort_merge(self, *, model: str | None = None) -> None:
        merging.abort_merge(self._store, self._store.catalogue.model(model))

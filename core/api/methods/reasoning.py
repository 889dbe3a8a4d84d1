"""Checking versions with the reasoner."""

from __future__ import annotations

from ...history.bisect import find_breaking
from ...history.consistency import Checker, reasoner_for, theory_of
from ...model.names import Names
from ...reasoning.reasoner import Limits
from ...store.records import Version
from ..checks import Check, check_of
from .base import Methods


class ReasoningMethods(Methods):
    def check(self, ref: Version | str, *, model: str | None = None, seconds: float = Limits().seconds) -> Check:
        """Runs the reasoner, unless a version with the same logical content has been checked."""
        store, version, limits = self._store, self._version(ref, model), Limits(seconds)
        with reasoner_for(store, limits, keeps=False) as reasoner:
            return check_of(Checker(store, reasoner).of_version(version), lambda: theory_of(store, version), limits)

    def bisect(self, ref: Version | str, entity: str | None = None, *, model: str | None = None) -> Version:
        """The version that made a class unsatisfiable, or the ontology inconsistent, as it is at `ref`."""
        store, version = self._store, self._version(ref, model)
        term = Names(store.snapshot(version)).entity_called(entity) if entity else None
        with reasoner_for(store, None, keeps=False) as reasoner:
            return find_breaking(store, Checker(store, reasoner), version, term).version

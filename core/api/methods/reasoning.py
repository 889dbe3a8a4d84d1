"""Checking versions with the reasoner."""

from __future__ import annotations

from ...model.names import Names
from ...reasoning.limits import Limits
from ...store.records import Version
from ...verbs.check import bisect
from ...verbs.states import state_of_version
from ..checks import Check, check_state
from ..diffs import require_text
from .base import Methods


class ReasoningMethods(Methods):
    """The methods of `Repository` that run the reasoner."""

    def check(self, ref: Version | str, *, model: str | None = None, seconds: float = Limits().seconds) -> Check:
        """Runs the reasoner, unless a version with the same logical content has been checked."""
        return check_state(state_of_version(self._source, self._version(ref, model)), Limits(seconds))

    def bisect(self, ref: Version | str, entity: str | None = None, *, model: str | None = None) -> Version:
        """Finds the version that made a class unsatisfiable, or the ontology inconsistent, as it is at `ref`."""
        version = self._version(ref, model)
        fault = None
        if entity:
            require_text(entity, "entity")
            fault = Names(state_of_version(self._source, version).ontology).entity_called(entity)
        return bisect(self._source, version, fault).breaking.version

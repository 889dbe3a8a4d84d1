"""Keeps the same entity selected across a rename or a move of its namespace, in either direction."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from ontotrail.core.model.types import Iri
from ontotrail.core.verbs.browse import View

from ..tasks.runner import Task, ignore

if TYPE_CHECKING:
    from .follower import Follower

_CHANNEL = "other iris"


class EntityFollower(QObject):
    """Make it before the panels, so that they are told of a view only once the entity fits it."""

    def __init__(self, workspace: Follower) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        # The entity with its IRI at From in the last view. No history knows a rename that is not saved yet.
        self._former: tuple[Iri, Iri] | None = None
        workspace.view_changed.connect(self._follow)
        workspace.entity_changed.connect(self._follow)

    def _follow(self) -> None:
        workspace = self._workspace
        view, entity = workspace.view, workspace.entity
        workspace.runner.drop(_CHANNEL)
        if view is None or entity is None or view.new.id != workspace.selection.new:
            return
        candidates = [entity]
        if self._former and self._former[0] == entity:
            candidates.append(self._former[1])
        if found := _shown_among(view, candidates):
            former = view.review.renaming.backward(found)
            if former != found:
                self._former = found, former
            workspace.select_entity(found)
        elif tracer := workspace.history.tracer:

            def trace(task: Task) -> Iri | None:
                others = [other for each in candidates for other in tracer.other_iris(each, task)]
                return _shown_among(view, others)

            workspace.runner.read(_CHANNEL, "Following renames", trace, self._take, ignore)

    def _take(self, found: Iri | None) -> None:
        if found:
            self._workspace.select_entity(found)


def _shown_among(view: View, iris: list[Iri]) -> Iri | None:
    """Returns the IRI under which a view shows an entity that has had these."""
    raw = view.review.raw
    for iri in iris:
        if raw.new.describes(iri) or iri in view.review:
            return iri
    for iri in iris:
        if raw.old.describes(iri):
            return view.review.renaming.forward(iri)
    return None

"""The comparison as the chosen semantics sees it. The Changes table and the graph follow this."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from ontotrail.core.reasoning.languages import LANGUAGES
from ontotrail.core.reasoning.semantic_review import SemanticReview

from ..reasoning import jobs
from ..reasoning.limits import chosen_limits
from ..tasks.runner import Task
from ..widgets.dialogs import sentence
from .history import Stop, View

if TYPE_CHECKING:
    from ontotrail.core.reasoning.consequences import Consequences

    from .state import Workspace

# Versions that the slider only passes through are not worth a process.
_SETTLE_MILLISECONDS = 150
_REMEMBERED = 16


def _place(stop: Stop | None) -> jobs.Place:
    return None if stop is None else stop.unsaved.path if stop.unsaved else stop.version


def setting_of(workspace: Workspace, view: View | Workspace) -> jobs.Setting:
    """For the two stops of a view, or for those that are selected."""
    assert workspace.model
    return jobs.Setting(workspace.store.path, workspace.model, _place(view.old), _place(view.new), chosen_limits())


class Inference(QObject):
    view_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        # None shows what is asserted.
        self.language: str | None = None
        self.view: View | None = None
        self._message = ""
        self._known: dict[object, Consequences] = {}
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self._reason)
        workspace.view_changed.connect(self._follow)

    @property
    def why_empty(self) -> str:
        return self._message if self._workspace.view else self._workspace.why_empty

    def choose(self, language: str | None) -> None:
        self.language = language
        self._follow()

    def stop(self) -> None:
        self._timer.stop()
        self._workspace.runner.drop("inference")

    def _key(self, view: View) -> object:
        ends = (stop and (stop.unsaved.checksum if stop.unsaved else stop.id) for stop in (view.old, view.new))
        return self.language, *ends, tuple(view.imports), tuple(view.review.renaming.renames)

    def _follow(self) -> None:
        self.stop()
        view = self._workspace.view
        if view is None or self.language is None:
            self._show(view)
        elif self._key(view) in self._known:
            self._reason()
        else:
            self._show(None, f"Working out what follows in {LANGUAGES[self.language].title}…")
            self._timer.start()

    def _reason(self) -> None:
        view, language = self._workspace.view, self.language
        if view is None or language is None:
            return
        key, setting = self._key(view), setting_of(self._workspace, view)
        known = self._known.get(key)

        def work(task: Task) -> SemanticReview:
            return SemanticReview(view.review, known or task.in_process(jobs.compare, setting, language))

        def take(review: SemanticReview) -> None:
            self._known = dict([*self._known.items(), (key, review.consequences)][-_REMEMBERED:])
            self._show(replace(view, review=review))

        def fail(error: BaseException) -> None:
            self._show(None, f"Undecided: {sentence(error)}\nThe Reasoner menu has its limits. Asserted needs none.")

        self._workspace.runner.read("inference", "Reasoning", work, take, fail)

    def _show(self, view: View | None, message: str = "") -> None:
        self.view, self._message = view, message
        self.view_changed.emit()

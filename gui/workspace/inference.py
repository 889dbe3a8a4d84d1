"""The comparison as the chosen semantics sees it. The Changes table and the graph follow this."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from ontotrail.core.verbs.browse import Stop, View
from ontotrail.core.verbs.check import LANGUAGES
from ontotrail.core.verbs.compare import Review, with_consequences
from ontotrail.core.verbs.inference import Consequences, End, Step, consequences_of_step

from ..reasoning.limits import chosen_limits
from ..tasks.runner import Task
from ..widgets.dialogs import sentence

if TYPE_CHECKING:
    from .state import Workspace

# Versions that the slider only passes through are not worth a process.
_SETTLE_MILLISECONDS = 150
_MOST_REMEMBERED = 16


def step_between(workspace: Workspace, old: Stop | None, new: Stop) -> Step:
    """Names two stops in a form that can be sent to another process."""
    assert workspace.model
    return Step(workspace.model, _end_at(old), _end_at(new))


class Inference(QObject):
    """Follows the workspace's view, and offers it with what follows in the chosen language."""

    view_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        # None shows what is asserted.
        self.language: str | None = None
        self.view: View | None = None
        self._message = ""
        self._remembered: dict[object, Consequences] = {}
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self._reason)
        workspace.view_changed.connect(self._follow)

    @property
    def why_empty(self) -> str:
        if self._workspace.view:
            return self._message
        return self._workspace.why_empty

    def choose(self, language: str | None) -> None:
        self.language = language
        self._follow()

    def stop(self) -> None:
        self._timer.stop()
        self._workspace.runner.drop("inference")

    def _follow(self) -> None:
        self.stop()
        view = self._workspace.view
        if view is None or self.language is None:
            self._show(view)
        elif _cache_key(view, self.language) in self._remembered:
            self._reason()
        else:
            self._show(None, f"Working out what follows in {LANGUAGES[self.language].title}…")
            self._timer.start()

    def _reason(self) -> None:
        workspace = self._workspace
        view = workspace.view
        if view is None or self.language is None:
            return
        key = _cache_key(view, self.language)
        remembered = self._remembered.get(key)
        step = step_between(workspace, view.old, view.new)
        verb = partial(consequences_of_step, workspace.source, step, self.language, chosen_limits())

        def work(task: Task) -> tuple[Consequences, Review]:
            consequences = remembered or task.in_process(verb)
            return consequences, with_consequences(view.review, consequences)

        def finish(result: tuple[Consequences, Review]) -> None:
            consequences, review = result
            self._remember(key, consequences)
            self._show(replace(view, review=review))

        workspace.runner.read("inference", "Reasoning", work, finish, self._fail)

    def _remember(self, key: object, consequences: Consequences) -> None:
        self._remembered[key] = consequences
        if len(self._remembered) > _MOST_REMEMBERED:
            oldest = next(iter(self._remembered))
            del self._remembered[oldest]

    def _fail(self, error: BaseException) -> None:
        self._show(None, f"Undecided: {sentence(error)}\nThe Reasoner menu has its limits. Asserted needs none.")

    def _show(self, view: View | None, message: str = "") -> None:
        self.view = view
        self._message = message
        self.view_changed.emit()


def _end_at(stop: Stop | None) -> End:
    if stop is None:
        return None
    if stop.unsaved:
        return stop.unsaved.path
    return stop.version


def _content_id(stop: Stop | None) -> str | None:
    if stop is None:
        return None
    if stop.unsaved:
        return stop.unsaved.checksum
    return stop.id


def _cache_key(view: View, language: str) -> object:
    """Returns all that a view's consequences depend on."""
    renames = tuple(view.review.renaming.renames)
    return language, _content_id(view.old), _content_id(view.new), tuple(view.imports), renames

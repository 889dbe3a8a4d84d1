"""The selected entity: its statements at the slider's version, its history, and what reviewers said of it."""

import time
from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QTabWidget, QToolButton, QWidget

from ontotrail.core.review import notes
from ontotrail.core.review.tracer import Touch
from ontotrail.core.store.records import Version
from ontotrail.core.temporal.lifeline import Lifeline

from ..actions import ENTITY_MENU, Actions
from ..tasks.runner import Task
from ..theme import theme
from ..widgets.layouts import WithMessage, bar, column, pass_focus, retitle
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace, chosen_author
from .browser import Browser
from .document import Standing, entity_html, heading
from .past import comments_html, history_html

_AFTER_THE_TABLE_SECONDS = 0.06


class EntityPanel(Panel):
    # The ids of the versions that touched the entity.
    traced = Signal(object)
    edit_wanted = Signal(str)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self.setMinimumWidth(170)
        self._actions, self._is_locked = actions, False
        self._entity: str | None = None
        self.browser, self.history, self.comments = Browser("Entity"), Browser("History"), Browser("Comments")
        for browser in (self.browser, self.history, self.comments):
            browser.followed.connect(self._follow)
        self.comment = QLineEdit(placeholderText="Write a comment, then press Enter")
        self.comment.setAccessibleName("New comment")
        self.comment.returnPressed.connect(self._add_comment)
        discussion = QWidget()
        self._pages = [WithMessage(widget) for widget in (self.browser, self.history, discussion)]
        discussion.setLayout(column((self.comments, 1), bar(self.comment, look="footer")))
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("About the entity")
        self.tabs.setStyleSheet("QTabBar::tab { padding-left: 9px; padding-right: 9px; }")
        for page, title in zip(self._pages, ("Entity", "History", "Comments"), strict=True):
            self.tabs.addTab(page, title)
        self.tabs.setTabVisible(2, not workspace.is_temporary)
        self.tabs.currentChanged.connect(self._trace)
        edits = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        edits.setText("Edit ▾")
        edits.setMenu(menu := QMenu(edits))
        actions.fill(menu, f"{ENTITY_MENU} | lock")
        footer = bar(edits, None, look="footer")
        self.setLayout(column((self.tabs, 1), footer))
        footer.setHidden(workspace.is_temporary)
        pass_focus(self, self.browser)
        if not workspace.is_temporary:
            actions.handle(comment=self._start_comment)
        workspace.entity_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._trace)
        workspace.history_changed.connect(self._trace)
        workspace.notes_changed.connect(self._show_comments)
        theme.changed.connect(self.invalidate)
        theme.changed.connect(self._trace)

    def present(self, view: View) -> None:
        """While the slider moves, the table and the graph come first."""
        delay = _AFTER_THE_TABLE_SECONDS * (self.workspace.entity == self._entity)
        self._entity = self.workspace.entity
        entity, history = self.workspace.entity, self.workspace.history
        if entity is None:
            self.present_nothing("")
            return
        self._is_locked = entity in history.locks
        is_newest = view.new.id == self.workspace.latest
        state = Standing(self._is_locked, is_newest and self.workspace.can_edit and not self._is_locked)
        version = view.new.version or (history.graph.head if history.graph else None)

        def work(task: Task) -> Iterator[tuple[str, str]]:
            """First without what can take a while in a large ontology."""
            time.sleep(delay)
            task("", None)
            origins: dict[str, Version] = {}
            yield entity, entity_html(view, entity, origins, [], state)
            task("", None)
            origins = dict(history.tracer.blame(entity, version)) if history.tracer and version else {}
            yield entity, entity_html(view, entity, origins, [], state)
            task("", None)
            if entity in view.review and (warnings := view.review.warnings.get(entity)):
                yield entity, entity_html(view, entity, origins, warnings, state)

        self.workspace.runner.read("entity", "Reading the entity", work, self._show, live=True)
        self._show_comments()

    def present_nothing(self, _reason: str) -> None:
        self.workspace.runner.drop("entity")
        for page in self._pages:
            page.explain("Select an entity in the table, the graph or the tree.")

    def _show(self, result: tuple[str, str]) -> None:
        self.browser.show_html(*result)
        for page in self._pages:
            page.explain("")

    def _trace(self) -> None:
        entity, tracer = self.workspace.entity, self.workspace.history.tracer
        if entity is None or tracer is None:
            self.workspace.runner.drop("past")
            self.traced.emit(set())
            return
        is_read, store, axis = self.tabs.currentIndex() == 1, self.workspace.store, self.workspace.axis

        def work(task: Task) -> Iterator[tuple[list[Touch], str]]:
            touches = tracer.touches(entity, task)
            yield touches, ""
            if is_read:
                lifespan = Lifeline(store, tracer.graph, None, axis).lifespan(entity) if tracer.graph.head else None
                life = f'<p class="muted">Named on this branch from {lifespan}.</p>' * bool(lifespan)
                yield touches, life + history_html(tracer, touches, task)

        def show(result: tuple[list[Touch], str]) -> None:
            self.traced.emit({touch.version.id for touch in result[0]})
            if view := self.workspace.view:
                self.history.show_html(entity, heading(view, entity) + result[1])

        self.workspace.runner.read("past", "Reading its history", work, show)

    def _show_comments(self) -> None:
        workspace = self.workspace
        if workspace.entity and workspace.view and self._is_locked != (workspace.entity in workspace.history.locks):
            self.invalidate()
        listed = workspace.notes.comments.get(workspace.entity or "", [])
        retitle(self.tabs, 2, "Comments", len(listed))
        if workspace.entity and workspace.view:
            self.comments.show_html(
                workspace.entity,
                heading(workspace.view, workspace.entity) + comments_html(listed, workspace.history.stops),
            )

    def _start_comment(self) -> None:
        if not self.isVisible():
            self._actions["entity_panel"].trigger()
        self.tabs.setCurrentIndex(2)
        self.comment.setFocus()

    def _add_comment(self) -> None:
        workspace, text, author = self.workspace, self.comment.text(), chosen_author()
        store, model, entity, stop = workspace.store, workspace.model, workspace.entity, workspace.new
        if text.strip() and model and entity and stop:
            version = stop.version.id if stop.version else None
            workspace.note(
                lambda: notes.add_comment(store, model._key, entity, version, author(), text), done=self.comment.clear
            )

    def _follow(self, action: str, target: str) -> None:
        workspace, store = self.workspace, self.workspace.store
        if action == "action":
            self._actions[target].trigger()
        elif action == "edit":
            self.edit_wanted.emit(target)
        elif action == "remove":
            workspace.note(lambda: notes.remove_comment(store, target))
        elif action == "entity":
            workspace.select_entity(target)
        else:
            version, _, entity = target.partition(" ")
            workspace.select(version)
            workspace.select_entity(entity or workspace.entity)

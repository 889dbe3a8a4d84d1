"""The selected entity: its statements at the slider's version, its history, and what reviewers said of it."""

import time
from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton, QWidget

from ontotrail.core.model.types import NO_IRI, Iri, as_iri
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.intervals import lifespan
from ontotrail.core.verbs.review import remove_comment
from ontotrail.core.verbs.trace import Touch

from ..actions import ENTITY_MENU, Actions
from ..tasks.runner import Task
from ..theme import theme
from ..widgets.layouts import WithMessage, bar, column, pass_focus, retitle
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .browser import Browser
from .comment_box import CommentBox
from .document import EntityDetails, entity_html, heading
from .past import comments_html, history_html
from .version_page import VersionPage

_AFTER_THE_TABLE_SECONDS = 0.06
_UPDATE_SECONDS = 6
_HISTORY_TAB = 1
_COMMENTS_TAB = 2


class EntityPanel(Panel):
    """The three tabs about the selected entity: Entity, History and Comments."""

    # The ids of the versions that touched the entity.
    traced = Signal(object)
    # The statement whose pencil was clicked.
    edit_wanted = Signal(str)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self.setMinimumWidth(170)
        self._actions = actions
        # The entity that was last presented, and whether it was locked then.
        self._entity: Iri | None = None
        self._is_locked = False
        self._next_update = 0.0
        self._naming = workspace.naming

        self.browser = Browser("Entity")
        self.history = Browser("History")
        self.comments = Browser("Comments")
        for browser in (self.browser, self.history, self.comments):
            browser.followed.connect(self._follow)
        self.comment = CommentBox(workspace)
        discussion = QWidget()
        discussion.setLayout(column((self.comments, 1), bar(self.comment, look="footer")))
        self._pages = [WithMessage(self.browser), WithMessage(self.history), WithMessage(discussion)]
        self.tabs = self._make_tabs()

        self.version = VersionPage(workspace, self.tabs)
        footer = bar(self._make_edit_button(), None, self.version.button, look="footer")
        self.setLayout(column((self.version, 1), footer))
        footer.setHidden(workspace.is_temporary)
        pass_focus(self, self.browser)

        if not workspace.is_temporary:
            actions.handle(comment=self._start_comment)
        self.tabs.currentChanged.connect(self._trace)
        workspace.entity_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._trace)
        workspace.history_changed.connect(self._trace)
        workspace.view_changed.connect(self._follow_naming)
        workspace.more_read.connect(self._show_more)
        workspace.notes_changed.connect(self._show_comments)
        theme.changed.connect(self.invalidate)
        theme.changed.connect(self._trace)

    def _make_tabs(self) -> QTabWidget:
        tabs = QTabWidget()
        tabs.setAccessibleName("About the entity")
        tabs.setStyleSheet("QTabBar::tab { padding-left: 9px; padding-right: 9px; }")
        for page, title in zip(self._pages, ("Entity", "History", "Comments"), strict=True):
            tabs.addTab(page, title)
        tabs.setTabVisible(_COMMENTS_TAB, not self.workspace.is_temporary)
        return tabs

    def _make_edit_button(self) -> QToolButton:
        button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setText("Edit ▾")
        menu = QMenu(button)
        self._actions.fill(menu, f"{ENTITY_MENU} | lock")
        button.setMenu(menu)
        return button

    def _show_more(self) -> None:
        """Takes in newly read commits. Until the last, only now and then, since all is traced anew each time."""
        runner = self.workspace.runner
        is_early = time.monotonic() < self._next_update or runner.is_reading("past") or runner.is_reading("entity")
        if is_early and self.workspace.history.unread - self.workspace.commit_faults.keys():
            return
        self._next_update = time.monotonic() + _UPDATE_SECONDS
        self._start_trace(is_update=True)
        if self.isVisible() and self.workspace.view:
            self._present(self.workspace.view, is_update=True)
        else:
            self.invalidate()

    def present(self, view: View) -> None:
        self._present(view, is_update=False)

    def _present(self, view: View, *, is_update: bool) -> None:
        workspace = self.workspace
        entity, history = workspace.entity, workspace.history
        # If the entity is the same, it is the slider that moved, and the table and the graph come first.
        delay = _AFTER_THE_TABLE_SECONDS if entity == self._entity else 0
        self._entity = entity
        if entity is None:
            self.present_nothing("")
            return
        self._is_locked = entity in history.locks
        can_be_edited = view.new.id == workspace.latest and workspace.can_edit and not self._is_locked
        first_details = EntityDetails(self._is_locked, can_be_edited, unread_note=workspace.unread_note)
        version = view.new.version
        if version is None and history.graph:
            version = history.graph.head

        def work(task: Task) -> Iterator[tuple[Iri, str]]:
            """Yields the page at once, and again with each part that can take a while in a large ontology."""
            time.sleep(delay)
            task("", None)
            details = first_details
            # The origins that are on show would flicker.
            if not is_update:
                yield entity, entity_html(view, entity, details)
            task("", None)
            if history.tracer and version:
                details = replace(details, origins=dict(history.tracer.blame(entity, version)))
                yield entity, entity_html(view, entity, details)
            task("", None)
            if entity in view.review and view.review.cautions(entity):
                warnings = view.review.warnings.get(entity, ())
                faults = [fault.text for fault in view.review.faults.by_entity.get(entity, ())]
                yield entity, entity_html(view, entity, replace(details, warnings=warnings, faults=faults))

        workspace.runner.read("entity", "Reading the entity", work, self._show, live=True)
        self._show_comments()

    def present_nothing(self, _reason: str) -> None:
        self.workspace.runner.drop("entity")
        for page in self._pages:
            page.explain("Select an entity in the table, the graph or the tree.")

    def _show(self, result: tuple[Iri, str]) -> None:
        self.browser.show_html(*result)
        for page in self._pages:
            page.explain("")

    def _follow_naming(self) -> None:
        if self._naming != self.workspace.naming:
            self._naming = self.workspace.naming
            self._trace()

    def _trace(self) -> None:
        self._start_trace(is_update=False)

    def _start_trace(self, *, is_update: bool) -> None:
        """Finds the versions that touched the entity, for the timeline, and fills the History tab if it is open."""
        workspace = self.workspace
        entity, tracer = workspace.entity, workspace.history.tracer
        if entity is None or tracer is None:
            workspace.runner.drop("past")
            self.traced.emit(set())
            return
        naming = workspace.naming
        is_history_open = self.tabs.currentIndex() == _HISTORY_TAB
        source, axis, unread_note = workspace.source, workspace.axis, workspace.unread_note

        def work(task: Task) -> Iterator[tuple[list[Touch], str]]:
            touches = tracer.touches(entity, task)
            yield touches, ""
            if not is_history_open:
                return
            html = ""
            if unread_note:
                html = f'<p class="muted">{unread_note}</p>'
            elif tracer.graph.head and (interval := lifespan(source, tracer.graph.model, entity, axis)):
                html = f'<p class="muted">Named on this branch from {interval}.</p>'
            if touches or not unread_note:
                html += history_html(tracer, touches, naming, task)
            yield touches, html

        def show(result: tuple[list[Touch], str]) -> None:
            touches, html = result
            self.traced.emit({touch.version.id for touch in touches})
            if workspace.view and (html or not is_update):
                self.history.show_html(entity, heading(workspace.view, entity) + html)

        workspace.runner.read("past", "Reading its history", work, show, in_background=is_update and bool(unread_note))

    def _show_comments(self) -> None:
        workspace = self.workspace
        view, entity = workspace.view, workspace.entity
        comments = workspace.notes.comments.get(entity or NO_IRI, [])
        retitle(self.tabs, _COMMENTS_TAB, "Comments", len(comments))
        if not (view and entity):
            return
        self.comments.show_html(entity, heading(view, entity) + comments_html(comments, workspace.history.stops))
        # Locks arrive with the notes, but are shown on the first tab.
        if self._is_locked != (entity in workspace.history.locks):
            self.invalidate()

    def _start_comment(self) -> None:
        if not self.isVisible():
            self._actions["entity_panel"].trigger()
        self.version.show_entity()
        self.tabs.setCurrentIndex(_COMMENTS_TAB)
        self.comment.setFocus()

    def _follow(self, action: str, target: str) -> None:
        workspace = self.workspace
        if action == "action":
            self._actions.run_or_explain(target)
        elif action == "edit":
            self.edit_wanted.emit(target)
        elif action == "remove":
            workspace.note(lambda: remove_comment(workspace.source, target))
        elif action == "entity":
            workspace.select_entity(as_iri(target))
        elif action == "module":
            workspace.set_criteria(replace(workspace.criteria, files=frozenset({target})))
        elif action == "version":
            workspace.select(target)
        elif action == "touch":
            version_id, _, entity = target.partition("/")
            workspace.select(version_id)
            workspace.select_entity(as_iri(entity))

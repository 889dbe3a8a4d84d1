"""The selected version's whole message and details, in the room that the Entity panel has while no entity is."""

from __future__ import annotations

from html import escape

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QStackedWidget, QToolButton, QWidget

from ontotrail.core.history.dates import moment_text
from ontotrail.core.model.names import one_line, printable
from ontotrail.core.phrases import listed
from ontotrail.core.verbs.browse import Stop

from ..theme import theme
from ..versions.model import size_text
from ..widgets.labels import label
from ..widgets.layouts import column
from ..workspace.state import Workspace
from .browser import Browser
from .document import link

# The page waits for the slider to rest, so that it costs a drag nothing.
_DELAY_MILLISECONDS = 130
_MOST_BRANCHES = 8
_SHOWN_ID_LENGTH = 16


class VersionPage(QStackedWidget):
    """Shows the entity's tabs, or the version if there is no entity or the user asks for it with `button`."""

    def __init__(self, workspace: Workspace, tabs: QWidget) -> None:
        super().__init__()
        self._workspace = workspace
        self._tabs = tabs
        self.browser = Browser("About the version")
        self.browser.followed.connect(self._follow)
        self._page = QWidget()
        self._page.setLayout(column(label("Version", "title"), (self.browser, 1)))
        self.addWidget(tabs)
        self.addWidget(self._page)
        self.button = QToolButton()
        self.button.setCheckable(True)
        self.button.setText("Version")
        self.button.setToolTip("Show the selected version's whole message and details")
        self.button.hide()
        self.button.toggled.connect(self._choose_page)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._fill)
        workspace.entity_changed.connect(self.show_entity)
        workspace.selection_changed.connect(self._choose_page)
        for signal in (workspace.history_changed, workspace.more_read, workspace.notes_changed, theme.changed):
            signal.connect(self._choose_page)

    def show_entity(self) -> None:
        self.button.setChecked(False)
        self._choose_page()

    def _choose_page(self) -> None:
        workspace = self._workspace
        has_version = workspace.new is not None and not workspace.is_temporary
        self.button.setVisible(has_version and workspace.entity is not None)
        if not has_version or (workspace.entity and not self.button.isChecked()):
            self.setCurrentWidget(self._tabs)
        elif self.currentWidget() is self._tabs:
            self.setCurrentWidget(self._page)
            self._fill()
        else:
            self._timer.start()

    def _fill(self) -> None:
        if stop := self._workspace.new:
            self.browser.show_html(stop.id, version_html(self._workspace, stop))

    def _follow(self, action: str, target: str) -> None:
        if action == "copy":
            QApplication.clipboard().setText(target)
            self._workspace.said.emit("Copied the version's id.")
        else:
            self._workspace.select(target)


def version_html(workspace: Workspace, stop: Stop) -> str:
    html = f"<h3>{escape(stop.headline)}</h3>"
    if stop.version:
        body = stop.version.message.strip().partition("\n")[2].strip("\r\n")
        if body:
            html += f'<p class="change" style="white-space: pre-wrap">{_text(body)}</p>'
    for title, value in _details(workspace, stop):
        if value:
            html += f'<p class="slot">{title}</p><p>{value}</p>'
    if workspace.entity is None:
        html += '<br><p class="muted">Select an entity in the table, the graph or the tree to see it here.</p>'
    return html


def _text(text: str) -> str:
    return escape(printable(text.replace("\r\n", "\n")))


def _details(workspace: Workspace, stop: Stop) -> list[tuple[str, str]]:
    """Returns titles with their values as HTML. A value may be empty."""
    parents = [_version_link(parent) for parent in map(workspace.stop, stop.parents) if parent]
    verdict = workspace.verdict_of(stop)
    size = workspace.commit_faults.get(stop.id) or size_text(stop)
    changes = [
        ("Its own changes" if workspace.selection.pinned else "Changes", _text(size)),
        ("Reasoner", _text(str(verdict or ""))),
        ("Merges" if len(parents) > 1 else "Follows", "<br>".join(parents)),
    ]
    if workspace.selection.pinned and workspace.old:
        changes.append(("Compared with", _version_link(workspace.old)))
    version = stop.version
    if version is None:
        return [("Not saved yet", _text(str(workspace.working_file or ""))), *changes]
    holds, saved = moment_text(version.valid_from), moment_text(version.recorded)
    is_git = workspace.source.is_checkout
    return [
        ("Author", escape(one_line(version.author))),
        ("Holds from", holds if holds != saved else ""),
        ("Committed" if is_git else "Saved", saved),
        ("Tags" if is_git else "Label", _text(", ".join(stop.tags))),
        ("Newest version of", _text(_branches(workspace, stop))),
        *changes,
        ("Saved from", "" if is_git else _text(version.file_name)),
        ("Provenance", "" if is_git else _text(version.provenance or "")),
        ("Id", link("copy", version.id, version.id[:_SHOWN_ID_LENGTH] + "…", f"Click to copy {version.id}")),
    ]


def _branches(workspace: Workspace, stop: Stop) -> str:
    graph = workspace.history.graph
    names = [name for name, head in graph.heads.items() if head.id == stop.id] if graph else []
    return listed(names, _MOST_BRANCHES)


def _version_link(stop: Stop) -> str:
    return link("version", stop.id, escape(stop.caption), stop.long_title)

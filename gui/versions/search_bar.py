"""The search above the list of versions."""

from __future__ import annotations

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QToolButton

from ontotrail.core.phrases import counted
from ontotrail.core.verbs.version_search import Found, VersionSearch, search_versions

from ..widgets.labels import label, tooltip, varied
from ..widgets.layouts import column
from ..workspace.state import Workspace

# While commits are being read, the search is repeated this often.
_REPEAT_MILLISECONDS = 2000
_HELP = (
    "Finds versions by their message, author, tag, id or date, or by a term that they changed.\n"
    "To ask for one of these, write message:typo, author:ann or term:heart valve."
)


class SearchBar(QFrame):
    """Finds by message and author at once, and by term on a thread."""

    # `found` is another now.
    changed = Signal()
    # The user wants to go on to the results.
    left = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setProperty("look", "bar")
        self._workspace = workspace
        self.search = VersionSearch()
        # None while there is no search.
        self.found: Found | None = None
        self._is_searching = False
        self._failure = ""
        self._unread_note = ""
        self.text = QLineEdit(placeholderText="Message, author or term…", clearButtonEnabled=True)
        self.text.setAccessibleName("Search the versions")
        self.text.setToolTip(tooltip(_HELP))
        self.releases = QToolButton()
        self.releases.setCheckable(True)
        self.releases.setText("Releases")
        self.releases.setToolTip("List only the versions that have a label or a tag")
        self.note = label(look="muted", wrap=True)
        self.note.setFont(varied(self.font(), scale=0.9))
        self.note.hide()
        self.setLayout(column(self.text, self.note, margin=6, spacing=4))
        self._repeat = QTimer(self, singleShot=True, interval=_REPEAT_MILLISECONDS)
        self._repeat.timeout.connect(self._search_terms)
        self.text.textChanged.connect(self._start)
        self.releases.toggled.connect(self._start)
        workspace.listing_changed.connect(self._search_again)
        workspace.more_read.connect(self._take_in_more)

    def clear(self) -> None:
        self.text.clear()
        self.releases.setChecked(False)

    def _start(self) -> None:
        search = VersionSearch.parse(self.text.text(), only_releases=self.releases.isChecked())
        if search != self.search:
            self.search = search
            self._search_again()

    def _search_again(self) -> None:
        self._workspace.runner.drop("version search")
        self._failure = ""
        self._unread_note = ""
        self._is_searching = False
        found: Found | None = None
        if self.search:
            found = {}
            for id_, stop in self._workspace.history.stops.items():
                if stop.version and self.search.is_met_by_details(stop.version, stop.tags):
                    found[id_] = []
        self._search_terms()
        self._show(found)

    def _take_in_more(self) -> None:
        if not self._workspace.history.unread:
            self._search_terms()
        elif self.search.needs_changes and not self._repeat.isActive():
            self._repeat.start()

    def _search_terms(self) -> None:
        self._repeat.stop()
        workspace, search = self._workspace, self.search
        source, graph, tracer = workspace.source, workspace.history.graph, workspace.history.tracer
        if not search.needs_changes or graph is None:
            return
        self._is_searching = True
        language = workspace.naming.language
        total, unread = len(workspace.history.stops), len(workspace.history.unread)

        def finish(found: Found) -> None:
            self._is_searching = False
            self._unread_note = ""
            if unread:
                self._unread_note = f"Not whole yet: terms were looked for in {total - unread:,} of {total:,} commits."
            self._show(found)

        workspace.runner.read(
            "version search",
            "Searching the versions",
            lambda task: search_versions(source, graph, search, tracer, task, language=language),
            finish,
            self._fail,
        )

    def _fail(self, error: BaseException) -> None:
        self._is_searching = False
        self._failure = f"Terms could not be looked for: {error}"
        self._show(self.found)

    def _show(self, found: Found | None) -> None:
        was_idle = found is None and self.found is None
        self.found = found
        self.note.setVisible(found is not None)
        if found is not None:
            count = f"{len(found):,} of {counted(len(self._workspace.history.stops), 'version')}."
            state = "Looking for terms…" if self._is_searching else self._failure or self._unread_note
            self.note.setText(f"{count} {state}".strip())
        if not was_idle:
            self.changed.emit()

    @property
    def why_empty(self) -> str:
        """What the list says while the search hides all its rows."""
        if self._is_searching:
            return "Searching…"
        stops = self._workspace.history.stops
        if self.search.only_releases and not any(stop.tags for stop in stops.values()):
            return "No version has a label or a tag, so Releases hides them all."
        hidden = counted(len(stops), "version")
        if self.search.only_releases:
            return f"No release matches. The search and Releases hide {hidden}."
        return f"Nothing matches. The search hides {hidden}."

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.search:
            self.clear()
        elif event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.left.emit()
        else:
            super().keyPressEvent(event)

"""The strip that says what is wrong with the working files or with git, and offers the way out."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from ontotrail.core import ReadError
from ontotrail.core.model.names import printable
from ontotrail.core.phrases import shortened
from ontotrail.core.verbs.browse import WORKING

from ..actions import Actions
from ..versions.discard_dialog import discard_files
from ..widgets.labels import label
from ..widgets.layouts import row
from .state import Workspace


def _broken_text(faults: Sequence[ReadError]) -> str:
    text = f"{shortened(printable(str(faults[0])), 240)}. "
    if len(faults) == 1:
        return text + "This file cannot be read, so its own changes are not shown. The others are still compared."
    return text + f"This file and {len(faults) - 1:,} more cannot be read, so their own changes are not shown."


class WarningBanner(QFrame):
    """Hidden while all is well."""

    place_wanted = Signal()
    locating_wanted = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.setProperty("look", "banner")
        self._workspace = workspace
        self.text = label(wrap=True)
        self._place = QPushButton("Show the place", autoDefault=False)
        self._place.clicked.connect(self.place_wanted)
        self._locate = QPushButton("Locate…", autoDefault=False)
        self._locate.setToolTip("Say where it lies now")
        self._locate.clicked.connect(self.locating_wanted)
        self._write = QPushButton("Write it again", autoDefault=False)
        self._write.setToolTip("Load the newest version to where it was")
        self._write.clicked.connect(lambda: discard_files(workspace, []))
        self._discard = QPushButton("Discard the changes…", autoDefault=False)
        self._discard.clicked.connect(lambda: actions.run_or_explain("discard"))
        self._retry = QPushButton("Read it again", autoDefault=False)
        self._retry.clicked.connect(lambda: workspace.reload_all())
        layout = row((self.text, 1), self._place, self._locate, self._write, self._discard, self._retry, spacing=4)
        layout.setContentsMargins(8, 4, 6, 4)
        self.setLayout(layout)
        self.hide()
        workspace.history_changed.connect(self._update)

    def _update(self) -> None:
        workspace = self._workspace
        working, file = workspace.stop(WORKING), workspace.working_file
        is_merging = workspace.history.pending is not None
        # Conflict markers break a file, and the merge's own banner explains those.
        faults = working.new_faults if working and not is_merging else ()
        offered = []
        if workspace.history_error:
            self.text.setText(f"git's history cannot be read, so this may be out of date. {workspace.history_error}")
            offered = [self._retry]
        elif faults:
            self.text.setText(_broken_text(faults))
            offered = [self._place, self._discard]
        elif workspace.working_error and file and workspace.is_working_file_missing:
            self.text.setText(printable(f"The {workspace.working_noun} is missing. It was {file}"))
            offered = [self._locate, self._write] if file.parent.is_dir() else [self._locate]
        elif workspace.working_error:
            self.text.setText(f"The {workspace.working_noun} cannot be read. {workspace.working_error}")
            offered = [self._retry] if is_merging else [self._discard, self._retry]
        for button in (self._place, self._locate, self._write, self._discard, self._retry):
            button.setVisible(button in offered)
        self.setVisible(bool(offered))

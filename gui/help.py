"""The Help menu."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from ontotrail.core import __version__

from .actions import key_sequences
from .menus import SPECS
from .widgets.dialogs import tell
from .widgets.layouts import column, start_size

_NATIVE = QKeySequence.SequenceFormat.NativeText
# The keys that belong to a panel and to no action.
_IN_PANELS = {
    "Timeline: move To": "Left, Right, Page Up, Page Down, Home, End",
    "Timeline: move From": "the same with Shift",
    "Timeline: play, zoom, show all": "Space, + and −, 0",
    "Changes: copy the selected rows": "Ctrl+C",
    "Graph: move the selection": "arrow keys",
    "Graph: open or fold the selected class": "Enter, Backspace",
}


def show_about(parent: QWidget) -> None:
    tell(parent, "About Ontotrail", f"Ontotrail {__version__}\nA version manager for ontologies.")


def _keys_by_action() -> dict[str, str]:
    keys = {}
    for spec in SPECS.values():
        if spec.keys:
            text = spec.text.replace("&", "").rstrip("…")
            keys[text] = " or ".join(each.toString(_NATIVE) for each in key_sequences(spec))
    return keys | _IN_PANELS


def show_shortcuts(parent: QWidget) -> None:
    rows = []
    for text, keys in _keys_by_action().items():
        rows.append(f"<tr><td>{html.escape(text)}</td><td>{html.escape(keys)}</td></tr>")
    browser = QTextBrowser()
    browser.setAccessibleName("Keyboard shortcuts")
    browser.setHtml(f'<table cellpadding="4">{"".join(rows)}</table>')
    dialog = QDialog(parent)
    dialog.setWindowTitle("Keyboard shortcuts")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLayout(column(browser))
    start_size(dialog, 600, 560)
    dialog.open()

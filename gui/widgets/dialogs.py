"""Messages, questions and file choosers. None but the choosers blocks the caller."""

import logging
import platform
import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from types import TracebackType
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, QUrl, qVersion
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMessageBox,
    QPushButton,
    QToolButton,
    QWidget,
)

from ontotrail.core import OntotrailError, __version__
from ontotrail.core.errors import describe_os_error
from ontotrail.core.log import is_logging, log_file
from ontotrail.core.model.names import printable
from ontotrail.core.syntax.registry import file_dialog_filter

from .. import settings
from ..tasks.runner import Again, CancelledError, is_expected
from ..theme import theme

_log = logging.getLogger(__name__)

ONTOLOGIES = f"{file_dialog_filter()};;All files (*)"
REPOSITORIES = "Ontotrail repositories (*.ontotrail)"


class NextStep(NamedTuple):
    """A button that leads on from a refusal."""

    text: str
    do: Callable[[], object]
    # A sentence that the user should read before pressing it.
    note: str = ""


def steps_after(widget: QObject | None, error: BaseException, again: Again | None = None) -> list[NextStep]:
    """Asks the window that a widget lies in what it can offer after an error."""
    while widget is not None:
        if hasattr(widget, "next_steps"):
            return list(widget.next_steps(error, again))
        widget = widget.parent()
    return []


def sentence(error: BaseException) -> str:
    """Returns what to tell the user of an error."""
    if isinstance(error, CancelledError):
        return "Cancelled."
    if isinstance(error, OSError):
        return printable(describe_os_error(error))
    if isinstance(error, OntotrailError):
        return printable(str(error))
    return f"Something unexpected went wrong ({type(error).__name__})."


def _message_box(
    parent: QWidget, title: str, text: str, icon: QMessageBox.Icon, way_out: QMessageBox.StandardButton
) -> QMessageBox:
    """Makes a box that is not yet open, with the button that Escape presses.

    That button must never be replaced. Qt keeps a bare pointer to it, and would crash on Escape.
    """
    box = QMessageBox(icon, title, "", way_out, parent)
    box.setEscapeButton(way_out)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def tell(parent: QWidget, title: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.NoIcon) -> QMessageBox:
    """Opens a message, and returns it so that details can be added."""
    box = _message_box(parent, title, text, icon, QMessageBox.StandardButton.Ok)
    box.open()
    return box


def ask(
    parent: QWidget, text: str, answers: Mapping[str, Callable[[], object]], title: str = "Ontotrail"
) -> QMessageBox:
    """Opens a question with Cancel and a button for each answer. Enter, like Escape, cancels."""
    box = _message_box(parent, title, text, QMessageBox.Icon.Question, QMessageBox.StandardButton.Cancel)
    for caption, then in answers.items():
        _add_answer(box, caption, then)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    box.open()
    return box


def _add_answer(box: QMessageBox, caption: str, then: Callable[[], object]) -> None:
    box.addButton(caption, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: then())


def show_error(parent: QWidget, title: str, error: BaseException, again: Again | None = None) -> None:
    """Says that the work with this title failed, and offers the next step, or for a bug a report to copy."""
    if isinstance(error, CancelledError):
        return
    text = f"{title} failed.\n\n{sentence(error)}"
    box = _message_box(parent, "Ontotrail", text, QMessageBox.Icon.Warning, QMessageBox.StandardButton.Ok)
    steps = steps_after(parent, error, again)
    notes = [step.note for step in steps if step.note]
    for step in steps:
        _add_answer(box, step.text, step.do)
    if steps:
        box.button(QMessageBox.StandardButton.Ok).setText("Cancel")
    if not is_expected(error):
        notes.append("What you have saved is safe, and you can go on. The report helps to mend this.")
        _offer_report(box, error)
    # Where the way on is plain, the log would only distract.
    if is_logging() and not steps:
        notes.append(f"The log is in {log_file()}")
        _offer_folder(box, log_file().parent)
    box.setInformativeText("\n\n".join(notes))
    # Among several buttons Qt would choose none for Enter.
    box.setDefaultButton(QMessageBox.StandardButton.Ok)
    box.open()


def _offer_report(box: QMessageBox, error: BaseException) -> None:
    versions = f"Ontotrail {__version__}, Python {platform.python_version()}, Qt {qVersion()}, {sys.platform}"
    report = f"{versions}\n{''.join(traceback.format_exception(error))}"
    box.setDetailedText(report)
    button = box.addButton("&Copy the report", QMessageBox.ButtonRole.ActionRole)
    button.clicked.connect(lambda: QApplication.clipboard().setText(report))


def _offer_folder(box: QMessageBox, folder: Path) -> None:
    button = box.addButton("Open the &log's folder", QMessageBox.ButtonRole.ActionRole)
    button.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder))))


def report_unexpected_errors(window: QWidget) -> None:
    """From now on, logs and shows each exception that nothing catches."""
    reported: set[str] = set()

    def report(_kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        # A fault in painting repeats with every frame.
        place = "".join(traceback.format_tb(trace))
        if place in reported:
            return
        reported.add(place)
        _log.error("uncaught exception", exc_info=error)
        traceback.print_exception(error)
        QTimer.singleShot(0, window, lambda: show_error(window, "The last action", error))

    sys.excepthook = report


def confirm(parent: QWidget, text: str, verb: str, then: Callable[[], object]) -> None:
    """Asks a question whose yes is a button named `verb`."""
    ask(parent, text, {verb: then})


def buttons(dialog: QDialog, verb: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Makes Cancel and a default button that says what it does. The dialog is then freed when it closes."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    accept = box.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
    accept.setDefault(True)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, accept


def _colour_arrows(chooser: QFileDialog) -> None:
    """Qt's own file dialog, which a desktop without one gets, has black arrows in any theme."""
    for name, icon in (("backButton", "previous"), ("forwardButton", "next"), ("toParentButton", "up")):
        if button := chooser.findChild(QToolButton, name):
            button.setIcon(theme.icon(icon))


def _prepare_chooser(parent: QWidget) -> None:
    """The dialog is made by the call that follows, which blocks."""

    def colour() -> None:
        for chooser in parent.window().findChildren(QFileDialog):
            _colour_arrows(chooser)

    QTimer.singleShot(0, parent, colour)


def _remembered(chosen: str) -> Path | None:
    if not chosen:
        return None
    settings.remember("folder", str(Path(chosen).parent))
    return Path(chosen)


def choose_file(parent: QWidget, title: str, kinds: str = ONTOLOGIES) -> Path | None:
    _prepare_chooser(parent)
    return _remembered(QFileDialog.getOpenFileName(parent, title, settings.recall("folder", ""), kinds)[0])


def choose_folder(parent: QWidget, title: str) -> Path | None:
    _prepare_chooser(parent)
    return _remembered(QFileDialog.getExistingDirectory(parent, title, settings.recall("folder", "")))


def choose_target(parent: QWidget, title: str, suggestion: Path, kinds: str, *, warn: bool = True) -> Path | None:
    """Asks for a file to write. A name without an extension gets that of the chosen kind."""
    options = QFileDialog.Option(0) if warn else QFileDialog.Option.DontConfirmOverwrite
    start = Path(settings.recall("folder", "")) / suggestion
    _prepare_chooser(parent)
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(start), kinds, options=options)
    path = _remembered(chosen)
    if path and not path.suffix and "(*." in kind:
        # A kind reads "Turtle (*.ttl *.turtle)".
        extensions = kind.partition("(*")[2].rstrip(")").split()
        return path.with_suffix(extensions[0])
    return path

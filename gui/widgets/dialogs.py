"""Messages, questions and file choosers. None but the choosers blocks the caller."""

import platform
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt, QTimer, qVersion
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QPushButton, QWidget

from ontotrail.core import OntotrailError, __version__
from ontotrail.core.errors import describe_os_error
from ontotrail.core.model.names import printable
from ontotrail.core.syntax.reading import EXTENSIONS

from .. import settings
from ..tasks.runner import CancelledError

ONTOLOGIES = f"Ontologies ({' '.join(f'*{extension}' for extension in EXTENSIONS)});;All files (*)"
REPOSITORIES = "Ontotrail repositories (*.ontotrail)"


def sentence(error: BaseException) -> str:
    if isinstance(error, CancelledError):
        return "Cancelled."
    if isinstance(error, OntotrailError | OSError):
        return printable(describe_os_error(error) if isinstance(error, OSError) else str(error))
    return f"Something unexpected went wrong ({type(error).__name__})."


def tell(parent: QWidget, title: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.NoIcon) -> QMessageBox:
    box = QMessageBox(icon, title, "", QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def show_error(parent: QWidget, title: str, error: BaseException) -> None:
    if isinstance(error, CancelledError):
        return
    box = tell(parent, "Ontotrail", f"{title} failed.\n\n{sentence(error)}", QMessageBox.Icon.Warning)
    if not isinstance(error, OntotrailError | OSError):
        versions = f"Ontotrail {__version__}, Python {platform.python_version()}, Qt {qVersion()}, {sys.platform}"
        report = f"{versions}\n{''.join(traceback.format_exception(error))}"
        box.setInformativeText("What you have saved is safe, and you can go on. The report helps to mend this.")
        box.setDetailedText(report)
        copy = box.addButton("&Copy the report", QMessageBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QApplication.clipboard().setText(report))


def report_unexpected_errors(window: QWidget) -> None:
    reported: set[str] = set()

    def report(_kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        # A fault in painting repeats with every frame.
        if (place := "".join(traceback.format_tb(trace))) not in reported:
            reported.add(place)
            traceback.print_exception(error)
            QTimer.singleShot(0, window, lambda: show_error(window, "The last action", error))

    sys.excepthook = report


def confirm(parent: QWidget, text: str, verb: str, then: Callable[[], object]) -> None:
    box = tell(parent, "Ontotrail", text, QMessageBox.Icon.Question)
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    box.addButton(verb, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: then())


def buttons(dialog: QDialog, verb: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Cancel, and a default button that says what it does. The dialog is freed when it closes."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    accept = box.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
    accept.setDefault(True)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, accept


def _remembered(chosen: str) -> Path | None:
    if not chosen:
        return None
    settings.remember("folder", str(Path(chosen).parent))
    return Path(chosen)


def choose_file(parent: QWidget, title: str, kinds: str = ONTOLOGIES) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, settings.recall("folder", ""), kinds)[0])


def choose_folder(parent: QWidget, title: str) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(parent, title, settings.recall("folder", "")))


def choose_target(parent: QWidget, title: str, suggestion: Path, kinds: str, *, warn: bool = True) -> Path | None:
    """With several kinds, a name without an extension gets that of the chosen kind."""
    options = QFileDialog.Option(0) if warn else QFileDialog.Option.DontConfirmOverwrite
    start = Path(settings.recall("folder", "")) / suggestion
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(start), kinds, options=options)
    path = _remembered(chosen)
    if path and not path.suffix and "(*." in kind:
        return path.with_suffix(kind.partition("(*")[2].split()[0].rstrip(")"))
    return path

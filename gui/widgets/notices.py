"""Tells the user what a save or a write did beyond what was asked.

The status bar is easily missed. So a warning, a kept copy or a missing file gets a dialog, and nothing else does.
"""

from collections.abc import Iterable

from PySide6.QtWidgets import QMessageBox, QWidget

from ontotrail.core.history.details import Saved
from ontotrail.core.history.transaction import FileUpdate
from ontotrail.core.model.names import printable
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.output import Written

from .dialogs import tell


def saved_text(saved: Saved) -> str:
    """Returns what the status bar says of a save."""
    text = f"Saved {saved.version.name}: {saved.outcome}."
    if saved.carried:
        text += f" The instances got {counted(len(saved.carried), 'version')}."
    return text


def show_saved(parent: QWidget, saved: Saved) -> None:
    """Shows a save's warnings, and any working file that needs the user's attention."""
    paragraphs = [f"{saved.version.name} was saved, but {warning}." for warning in saved.warnings]
    paragraphs += _notable(saved.file_updates)
    _show(parent, f"Saved {saved.version.name}", paragraphs)


def show_file_updates(parent: QWidget, updates: Iterable[FileUpdate]) -> None:
    """Shows the working files that were missing, could not be written, or had their content kept in a copy."""
    _show(parent, "The working file", _notable(updates))


def show_written(parent: QWidget, written: Written) -> None:
    """Shows where the earlier content of a file was kept, if it was."""
    if written.note:
        _show(parent, "Unsaved work was kept", [written.note])


def _notable(updates: Iterable[FileUpdate]) -> list[str]:
    return [str(update) for update in updates if update.kept or update.was_missing or not update.is_written]


def _show(parent: QWidget, title: str, paragraphs: list[str]) -> None:
    if paragraphs:
        tell(parent, title, printable("\n\n".join(paragraphs)), QMessageBox.Icon.Warning)

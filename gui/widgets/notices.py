"""Tells the user what a save or a write did beyond what was asked.

The status bar is easily missed. So a warning, a kept copy or a missing file gets a dialog, and nothing else does.
"""

from collections.abc import Iterable

from PySide6.QtWidgets import QMessageBox, QWidget

from ontotrail.core.history.details import FileUpdate, Saved
from ontotrail.core.model.names import printable
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.output import Written, WrittenFolder

from .dialogs import tell

_MOST_WARNINGS_SHOWN = 8


def saved_text(saved: Saved) -> str:
    """Returns what the status bar says of a save."""
    text = f"Saved {saved.version.caption}: {saved.outcome}."
    if saved.carried:
        text += f" The instances got {counted(len(saved.carried), 'version')}."
    return text


def show_saved(parent: QWidget, saved: Saved) -> None:
    """Shows a save's warnings, and any working file that needs the user's attention."""
    show_notices(parent, saved_text(saved), saved.warnings, saved.file_updates)


def show_file_updates(parent: QWidget, updates: Iterable[FileUpdate]) -> None:
    """Shows the working files that were missing, could not be written, or had their content kept in a copy."""
    show_notices(parent, "", file_updates=updates)


def show_written(parent: QWidget, written: Written | WrittenFolder) -> None:
    """Shows where the earlier content of a file was kept, if it was."""
    if written.note:
        title = "Unsaved work was kept" if written.kept else "Ontotrail"
        tell(parent, title, printable(written.note), QMessageBox.Icon.Warning)


def show_notices(
    parent: QWidget, outcome: str, warnings: Iterable[str] = (), file_updates: Iterable[FileUpdate] = ()
) -> None:
    """Shows an outcome with its warnings and the file updates that need attention, if there are any."""
    warnings = [f"Warning: {warning.rstrip('.')}." for warning in warnings]
    files = [str(update) for update in file_updates if update.needs_attention]
    if not warnings and not files:
        return
    paragraphs = [outcome, *files, *warnings[:_MOST_WARNINGS_SHOWN]]
    box = tell(parent, "Ontotrail", printable("\n\n".join(paragraphs).strip()), QMessageBox.Icon.Warning)
    if len(warnings) > _MOST_WARNINGS_SHOWN:
        box.setInformativeText(f"The details list all {len(warnings):,} warnings.")
        box.setDetailedText(printable("\n".join(warnings)))

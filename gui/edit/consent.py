"""Shows what a schema change would do to its instances, and asks."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMessageBox, QWidget

from ontotrail.core import ConsentError
from ontotrail.core.hooks import Consent

from ..widgets.dialogs import sentence, tell

_MOST_LINES = 24


def ask_consent(
    parent: QWidget, error: BaseException, again: Callable[[Consent], object], *, may_leave: bool = True
) -> bool:
    """False if the error is about something else."""
    if not isinstance(error, ConsentError):
        return False
    first, *lines = sentence(error).split("\n")
    box = tell(
        parent,
        "The instances change too",
        "\n".join([first.capitalize(), "", *lines[:_MOST_LINES]]),
        QMessageBox.Icon.Question,
    )
    box.setDetailedText("\n".join(lines) if lines[_MOST_LINES:] else "")
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    choices = {"Carry it over": Consent.ANYTHING} | ({"Leave the instances": Consent.LEAVE} if may_leave else {})
    for text, consent in choices.items():
        box.addButton(text, QMessageBox.ButtonRole.AcceptRole).clicked.connect(partial(again, consent))
    return True

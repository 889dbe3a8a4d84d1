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
    """Shows the preview in a ConsentError, and calls `again` with the answer. Returns False for any other error."""
    if not isinstance(error, ConsentError):
        return False
    heading, *lines = sentence(error).split("\n")
    text = "\n".join([heading.capitalize(), "", *lines[:_MOST_LINES]])
    box = tell(parent, "The instances change too", text, QMessageBox.Icon.Question)
    if len(lines) > _MOST_LINES:
        box.setDetailedText("\n".join(lines))
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    answers = {"Carry it over": Consent.ANYTHING}
    if may_leave:
        answers["Leave the instances"] = Consent.LEAVE
    for caption, consent in answers.items():
        button = box.addButton(caption, QMessageBox.ButtonRole.AcceptRole)
        button.clicked.connect(partial(again, consent))
    return True

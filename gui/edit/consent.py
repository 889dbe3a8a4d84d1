"""Shows what a schema change would do to its instances, and asks."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from ontotrail.core import ConsentError
from ontotrail.core.hooks import Consent

from ..widgets.dialogs import ask, sentence

_MOST_LINES = 24


def ask_consent(
    parent: QWidget, error: BaseException, again: Callable[[Consent], object], *, may_leave: bool = True
) -> bool:
    """Shows the preview in a ConsentError, and calls `again` with the answer. Returns False for any other error."""
    if not isinstance(error, ConsentError):
        return False
    heading, *lines = sentence(error).split("\n")
    text = "\n".join([heading.capitalize(), "", *lines[:_MOST_LINES]])
    answers = {"Carry it over": partial(again, Consent.ANYTHING)}
    if may_leave:
        answers["Leave the instances"] = partial(again, Consent.LEAVE)
    box = ask(parent, text, answers, "The instances change too")
    if len(lines) > _MOST_LINES:
        box.setDetailedText("\n".join(lines))
    return True

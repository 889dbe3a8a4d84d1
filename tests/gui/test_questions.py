"""Every way out of a message box leaves it, and does nothing else."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

import ontotrail.gui
from ontotrail.core import ConsentError, RepositoryError
from ontotrail.gui.edit.consent import ask_consent
from ontotrail.gui.widgets import dialogs

BOXES = {
    "confirmation": lambda parent, act: dialogs.confirm(parent, "Sure?", "Discard", act),
    "question": lambda parent, act: dialogs.ask(parent, "Which?", {"One": act, "Other": act}),
    "long consent": lambda parent, act: ask_consent(parent, ConsentError("heading" + "\nline" * 40), act),
    "long message": lambda parent, _: dialogs.tell(parent, "Ontotrail", "Done.").setDetailedText("More."),
    "refusal": lambda parent, _: dialogs.show_error(parent, "Merging", RepositoryError("no")),
    "bug": lambda parent, _: dialogs.show_error(parent, "Merging", ValueError()),
}


@pytest.mark.parametrize("way_out", ["escape", "enter", "close"])
@pytest.mark.parametrize("name", BOXES)
def test_a_box_is_left_without_an_answer(qtbot, name, way_out):
    parent = QWidget()
    qtbot.addWidget(parent)
    answers = []
    BOXES[name](parent, lambda *_: answers.append(name))
    box = parent.findChild(QMessageBox)
    assert box.escapeButton() in box.buttons()
    with qtbot.waitSignal(box.finished):
        if way_out == "close":
            box.close()
        else:
            qtbot.keyClick(box, Qt.Key.Key_Escape if way_out == "escape" else Qt.Key.Key_Return)
    assert not answers


def test_no_box_has_its_buttons_replaced():
    """Qt goes on pointing at a button that was taken out of an open box, and crashes on Escape."""
    for folder in ontotrail.gui.__path__:
        for file in Path(folder).rglob("*.py"):
            assert not re.search(r"setStandardButtons|removeButton", file.read_text("utf-8")), file

import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from ontotrail.gui import settings
from ontotrail.gui.widgets import dialogs
from ontotrail.gui.window import Window
from ontotrail.gui.workspace import watcher
from support.user import User


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("ONTOTRAIL_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(watcher, "_POLL_MILLISECONDS", 20)
    # Most tests read the table, however long it is. Those of the Overview take this back.
    settings.remember("overview_first", False)
    driver = User(qtbot, Window)
    for chooser in ("choose_file", "choose_folder", "choose_target"):
        monkeypatch.setattr(dialogs, chooser, lambda *_, **__: driver.answers.pop(0))
    yield driver
    driver.quit()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()


@pytest.fixture
def demo(user):
    user.click("Try the demo")
    return user

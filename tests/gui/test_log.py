"""The log file, and the error dialog that points to it."""

import logging
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices

from ontotrail.core.errors import OntotrailError
from ontotrail.core.log import start_logging
from ontotrail.gui.widgets.dialogs import report_unexpected_errors

# The program as it is started, but for the wait for the user.
START_AND_LEAVE = """
from PySide6.QtWidgets import QApplication
from ontotrail.gui.main import main
QApplication.exec = lambda: 0
raise SystemExit(main())
"""


@pytest.fixture
def log(user, monkeypatch):
    logger = logging.getLogger("ontotrail")
    monkeypatch.setattr(logger, "handlers", [])
    yield start_logging()
    for handler in logger.handlers:
        handler.close()


def fail_with(user, error):
    def work(_task):
        raise error

    user.window.runner.write("Counting", work, print)
    user.settle()


def test_the_error_dialog_names_the_log_and_opens_its_folder(user, log, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    fail_with(user, OntotrailError("there is nothing to count"))
    assert str(log) in user.dialog.informativeText()
    user.click("Open the log's folder", user.dialog)
    assert [Path(url.toLocalFile()) for url in opened] == [log.parent]
    assert "Counting failed" in log.read_text(encoding="utf-8")
    assert "Traceback" not in log.read_text(encoding="utf-8")


def test_an_unexpected_failure_of_a_task_is_logged_with_its_traceback(user, log):
    fail_with(user, KeyError("lost"))
    text = log.read_text(encoding="utf-8")
    assert "Counting failed unexpectedly" in text
    assert "in work" in text
    assert "KeyError: 'lost'" in text
    user.press(user.dialog, Qt.Key.Key_Escape)
    assert user.dialogs == []


@pytest.mark.qt_no_exception_capture
def test_an_uncaught_exception_is_logged_once(user, log, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_unexpected_errors(user.window)
    user.window.commands.handle(about=lambda: {}["lost"])
    user.menu("About Ontotrail")
    user.menu("About Ontotrail")
    assert log.read_text(encoding="utf-8").count("KeyError: 'lost'") == 1
    assert str(log) in user.dialog.informativeText()


def test_a_log_that_is_not_kept_is_not_named(user, monkeypatch):
    monkeypatch.setattr(logging.getLogger("ontotrail"), "handlers", [])
    fail_with(user, OSError("the disk is full"))
    assert "the disk is full" in user.dialog.text()
    assert user.dialog.informativeText() == ""


def test_the_program_starts_and_begins_a_log(tmp_path, monkeypatch):
    monkeypatch.setenv("ONTOTRAIL_HOME", str(tmp_path))
    subprocess.run([sys.executable, "-c", START_AND_LEAVE], check=True, timeout=120)
    assert "is opening its window" in (tmp_path / "cache" / "ontotrail.log").read_text(encoding="utf-8")

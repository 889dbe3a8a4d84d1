import subprocess
import sys

import psutil
import pytest
from PySide6.QtWidgets import QApplication

from ontotrail.gui.widgets.dialogs import report_unexpected_errors
from support import write
from support.faults import CLI, whole


def edited(demo):
    file = demo.workspace.working_file
    file.write_bytes(file.read_bytes() + b"\n<urn:x:Yak> a <http://www.w3.org/2002/07/owl#Class> .\n")
    demo.until(lambda: demo.workspace.unsaved)
    return file


def test_the_window_and_the_command_line_save_at_once(demo, tmp_path):
    path, file = demo.workspace.source.path, edited(demo)
    before = whole(path)
    demo.menu("Save version")
    others = [write(tmp_path / f"{number}.ttl", f":C{number} a owl:Class .") for number in range(3)]
    commands = [[*CLI, "commit", path, other, "--model", "other"] for other in others]
    writers = [subprocess.Popen(words, stdout=subprocess.DEVNULL) for words in commands]
    demo.click("Save version", demo.dialog)
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert set(whole(path).values()) == {*before.values(), *(each.read_bytes() for each in (file, *others))}
    demo.until(lambda: len(demo.workspace.history.models) == 2)


def test_a_save_whose_process_dies_can_be_made_again(demo):
    path, file = demo.workspace.source.path, edited(demo)
    before = whole(path)
    demo.menu("Save version")
    dialog, known = demo.dialog, set(psutil.Process().children())
    dialog.message.setPlainText("Add the yak")
    dialog.save_button.click()
    demo.qtbot.waitUntil(lambda: bool(set(psutil.Process().children()) - known))
    for child in set(psutil.Process().children()) - known:
        child.kill()
    demo.settle()
    assert "died" in dialog.problem.text()
    assert (whole(path), dialog.message.toPlainText()) == (before, "Add the yak")
    demo.click("Save version", dialog)
    assert file.read_bytes() in whole(path).values()


@pytest.mark.parametrize("fault", [lambda file: file.unlink(), lambda file: file.write_bytes(file.read_bytes()[:-9])])
def test_a_working_file_that_is_deleted_or_half_written_cannot_be_saved_and_comes_back(demo, fault):
    path, file = demo.workspace.source.path, demo.workspace.working_file
    before, content = whole(path), file.read_bytes()
    fault(file)
    demo.until(lambda: file.name in demo.page.warning.text() and demo.page.warning.isVisible())
    demo.menu("Save version")
    if file.exists():
        assert not demo.dialog.save_button.isEnabled()
    else:
        assert "Locate…" in [button.text() for button in demo.dialog.buttons()]
    demo.dialog.reject()
    demo.menu("Load version")
    demo.dialog.accept()
    demo.until(lambda: not demo.page.warning.isVisible())
    assert (whole(path), file.read_bytes()) == (before, content)


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_gives_a_report_and_the_window_lives_on(demo, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_unexpected_errors(demo.window)
    demo.window.commands.handle(about=lambda: {}["<b>lost"])
    demo.menu("About Ontotrail")
    demo.click("Copy the report", demo.dialog)
    assert "KeyError: '<b>lost'" in QApplication.clipboard().text()
    demo.menu("First version")
    assert demo.shown()[0] is None


def test_a_backup_from_the_menu(demo, tmp_path):
    demo.answers.append(copy := tmp_path / "copy.ontotrail")
    demo.menu("Back up the repository")
    assert demo.status == f"Backed up to {copy}."
    assert whole(copy) == whole(demo.workspace.source.path)

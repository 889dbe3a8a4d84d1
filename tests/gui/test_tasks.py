import os
import threading

from ontotrail.core.processes import ProcessDiedError
from ontotrail.core.verbs.saved_queries import SavedQuery, save_query
from ontotrail.gui.tasks.runner import CancelledError


def test_a_stale_read_is_dropped_and_a_write_never_is(user):
    runner, gate, results = user.window.runner, threading.Event(), []
    for name in ("first", "second", "third"):
        runner.read("channel", name, lambda _, name=name: gate.wait() and f"read {name}", results.append)
        runner.write(name, lambda _, name=name: gate.wait() and f"write {name}", results.append)
    assert not user.window.close()
    gate.set()
    user.until(lambda: len(results) == 4)
    assert [text for text in results if "read" in text] == ["read third"]
    assert [text for text in results if "write" in text] == ["write first", "write second", "write third"]


def test_a_note_is_shown_while_another_write_runs(demo):
    workspace, gate, seen = demo.workspace, threading.Event(), []
    workspace.notes_changed.connect(lambda: seen.extend(workspace.history.queries))
    workspace.note(lambda: save_query(workspace.source, workspace.model, "mine", SavedQuery("sparql", "ASK {}")))
    workspace.runner.write("Waiting", lambda _: gate.wait(), lambda _: None)
    try:
        demo.qtbot.waitUntil(lambda: "mine" in seen, timeout=20_000)
    finally:
        gate.set()


def test_long_work_shows_progress_and_can_be_cancelled(user):
    errors = []

    def endless(progress):
        while not threading.Event().wait(0.01):
            progress("Counting", 0.5)

    user.window.runner.read("channel", "Working", endless, print, errors.append)
    user.qtbot.waitUntil(lambda: user.status == "Working: Counting…")
    assert user.window.status.bar.value() == 500
    user.click("Cancel")
    assert (user.status, type(errors[0])) == ("Cancelled: Working", CancelledError)


def test_a_process_that_dies_is_reported(user):
    class Fatal:
        def __reduce__(self):
            return os._exit, (9,)

    errors = []
    user.window.runner.read("channel", "Working", lambda task: task.in_process(print, Fatal()), print, errors.append)
    user.settle()
    assert type(errors[0]) is ProcessDiedError

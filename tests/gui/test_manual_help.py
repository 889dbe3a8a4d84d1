from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QDesktopServices, QFileOpenEvent
from PySide6.QtWidgets import QApplication

from ontotrail.gui import manual
from ontotrail.gui.bundled import OpenedInFinder


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """The topics that were handed to the browser."""
    site = tmp_path / "the manual #1"
    (site / "topics").mkdir(parents=True)
    for topic in manual.Topic:
        (site / "topics" / f"{topic}.html").touch()
    topics = []

    def browse(url):
        assert Path(url.toLocalFile()).is_file()
        topics.append(Path(url.toLocalFile()).stem)
        return True

    monkeypatch.setattr(manual, "SITE", site)
    monkeypatch.setattr(QDesktopServices, "openUrl", browse)
    return topics


def test_each_panel_opens_its_own_topic(demo, opened):
    page = demo.page
    demo.shortcut("F1")
    for tab in (page.overview, page.changes, page.hierarchy, page.snapshot, page.query, page.problems):
        page.show_tab(tab)
        demo.shortcut("Shift+F1")
    for panel in (page.versions, page.entity, page.timeline):
        panel.setFocus()
        demo.shortcut("Shift+F1")
    demo.click("?")
    assert (
        " ".join(opened) == "start overview changes hierarchy snapshot query problems versions entity timeline problems"
    )


def test_without_a_browser_or_a_manual_the_user_is_told(user, opened, monkeypatch, tmp_path):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: False)
    user.shortcut("F1")
    assert "start.html" in user.dialog.text()
    user.click("OK", user.dialog)
    monkeypatch.setattr(manual, "SITE", tmp_path / "gone")
    user.menu("Manual")
    assert "The manual is missing" in user.dialog.text()


def test_a_file_from_the_finder_is_opened(qapp):
    paths = []
    owner = QObject()
    listener = OpenedInFinder(owner, paths.extend)
    QApplication.sendEvent(qapp, QEvent(QEvent.Type.User))
    QApplication.sendEvent(qapp, QFileOpenEvent("/zoo/zoo.ontotrail"))
    qapp.removeEventFilter(listener)
    assert paths == [Path("/zoo/zoo.ontotrail")]

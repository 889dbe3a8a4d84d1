import logging

import pytest

from ontotrail.core.cli import versions
from ontotrail.core.log import log_file, start_logging


@pytest.fixture(autouse=True)
def _own_log(tmp_path, monkeypatch):
    monkeypatch.setenv("ONTOTRAIL_HOME", str(tmp_path))
    yield
    logger = logging.getLogger("ontotrail")
    for handler in logger.handlers[:]:
        if isinstance(handler, logging.FileHandler):
            logger.removeHandler(handler)
            handler.close()


def test_a_password_in_a_url_is_left_out():
    path = start_logging()
    logging.getLogger("ontotrail.core.git").info("push failed: %s", "https://ann:s3cret@example.org/zoo.git")
    assert "https://…@example.org/zoo.git" in path.read_text(encoding="utf-8")


def test_a_full_log_is_set_aside_at_the_start():
    log_file().parent.mkdir()
    log_file().write_text("x" * 2_000_000)
    assert start_logging().stat().st_size == 0
    assert log_file().with_suffix(".old.log").stat().st_size == 2_000_000


def test_a_folder_that_cannot_be_made_stops_nothing(tmp_path):
    (tmp_path / "cache").write_text("a file in the way")
    assert start_logging() is None


def test_a_command_that_meets_a_bug_points_to_the_log(cli, monkeypatch, tmp_path):
    monkeypatch.delenv("ONTOTRAIL_DEBUG")
    monkeypatch.setattr(versions.Source, "create", lambda path: 1 / 0)
    path = start_logging()
    assert str(path) in cli("init", tmp_path / "zoo.ontotrail", status=2).err
    assert "Traceback" in path.read_text(encoding="utf-8")

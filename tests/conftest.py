import os
import time

import pytest
from hypothesis import HealthCheck, settings

from ontotrail.core.cli.main import run
from ontotrail.core.store.store import Store
from ontotrail.core.verbs.source import Source

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["ONTOTRAIL_AUTHOR"] = "tester"
os.environ["ONTOTRAIL_DEBUG"] = "1"
os.environ["no_proxy"] = "127.0.0.1"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("ONTOTRAIL_EXAMPLES", 120)),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def store(tmp_path):
    with Store.create(tmp_path / "zoo.ontotrail") as created:
        yield created


@pytest.fixture
def source(store):
    return Source(store)


@pytest.fixture(autouse=True, scope="session")
def _own_home(tmp_path_factory):
    """Keeps the log and the notes of outputs out of the user's own folders."""
    os.environ["ONTOTRAIL_HOME"] = str(tmp_path_factory.mktemp("home"))


@pytest.fixture
def cli(capsys):
    """Runs a command, checks its exit status, and returns what it printed."""

    def call(*words, status=0):
        capsys.readouterr()
        found = run([str(word) for word in words])
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return call


@pytest.fixture(scope="module")
def shared_store(tmp_path_factory):
    with Store.create(tmp_path_factory.mktemp("shared") / "zoo.ontotrail") as created:
        created.database.run("PRAGMA synchronous = OFF")
        yield created


@pytest.fixture
def local_zone(monkeypatch):
    """Sets the local time zone for one test."""
    if not hasattr(time, "tzset"):
        pytest.skip("the time zone of a running process cannot be set here")

    def set_zone(name):
        monkeypatch.setenv("TZ", name)
        time.tzset()

    yield set_zone
    monkeypatch.undo()
    time.tzset()

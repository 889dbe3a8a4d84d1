import pytest

from ontotrail.core import NotFoundError, OntotrailError, Repository
from support import write
from support.history_documents import graph_store_url


@pytest.fixture
def zoo(tmp_path):
    with Repository.create(tmp_path / "zoo.ontotrail") as repository:
        repository.commit(write(tmp_path / "zoo.ttl", ":Goat a owl:Class ."), "A goat", label="v1")
        repository.commit(write(tmp_path / "zoo.ttl", ":Duck a owl:Class ."), "A duck", label="v2")
        yield repository


@pytest.fixture
def empty(tmp_path):
    with Repository.create(tmp_path / "empty.ontotrail") as repository:
        yield repository


def story(repository):
    return [(version.label, version.message, version.valid_from) for version in repository.log()]


@pytest.mark.parametrize("form", ["trig", "tags", "owl-s-t"])
def test_an_export_is_imported_again(zoo, empty, tmp_path, form):
    (tmp_path / "history").write_bytes(zoo.export_history(form))
    assert empty.import_history(str(tmp_path / "history"), model="copy").name == "copy"
    assert story(empty) == story(zoo)


def test_what_is_published_is_fetched(zoo, empty, tmp_path):
    with graph_store_url() as url:
        assert zoo.publish(url, []) == 0
        assert zoo.publish(url, ["v1"]) == 1
        assert zoo.publish(url, ["v2", zoo.version("v1")]) == 1
        assert empty.fetch(url, model=zoo.models()[0].full_name).name == "zoo"
        assert story(empty) == story(zoo)
        zoo.commit(write(tmp_path / "farm.ttl", ":Cow a owl:Class ."), model="farm", label="first")
        with pytest.raises(NotFoundError, match="one model"):
            zoo.publish(url, ["v1", "first"])


@pytest.mark.parametrize(
    "call",
    [
        lambda zoo: zoo.export_history("csv"),
        lambda zoo: zoo.export_history(["trig"]),
        lambda zoo: zoo.export_history(model="farm"),
        lambda zoo: zoo.import_history(zoo.models()[0].working_file),
        lambda zoo: zoo.import_history(zoo.models()[0].working_file.with_name("missing")),
        lambda zoo: zoo.import_history(None),
        lambda zoo: zoo.publish("no address", ["v1"]),
        lambda zoo: zoo.publish("no address", ["v9"]),
        lambda zoo: zoo.publish("no address", 7),
        lambda zoo: zoo.fetch("http://["),
        lambda zoo: zoo.fetch(7),
    ],
)
def test_a_bad_argument_raises_an_ontotrail_error(zoo, call):
    with pytest.raises(OntotrailError):
        call(zoo)

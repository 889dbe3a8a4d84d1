import pytest

from ontotrail.core import ReadError
from ontotrail.core.examples.create import create_example
from ontotrail.core.history.dates import day_text
from ontotrail.core.history.releases import Release, files_in, propose
from ontotrail.core.history.verify import find_faults
from ontotrail.core.model.facts import KIND, Kind
from ontotrail.core.store.store import Store
from ontotrail.core.verbs.releases import import_releases
from ontotrail.core.verbs.source import Source
from support import CORPUS, history_files, needs_corpus, write


def proposed(folder, files):
    for name, header in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        write(folder / name, f"<http://example.org/zoo> a owl:Ontology ; {header} .")
    return [(each.label, each.date and day_text(each.date)) for each in propose(files_in(folder))]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (
            {
                "a.ttl": 'owl:versionInfo "1.10"',
                "b.ttl": 'owl:versionInfo "1.9"',
                "c.ttl": 'owl:versionInfo "1.10-rc1"',
            },
            [("1.9", None), ("1.10-rc1", None), ("1.10", None)],
        ),
        (
            {
                "a.ttl": "owl:versionIRI <http://x.org/2021-03-04/z>",
                "b.ttl": "owl:versionIRI <http://x.org/2020-12-01/z>",
            },
            [("2020-12-01", "2020-12-01"), ("2021-03-04", "2021-03-04")],
        ),
        (
            {"zoo-2.10.ttl": 'owl:versionInfo "X"', "zoo-2.9.ttl": 'owl:versionInfo "X" ; dcterms:issued "2019-02-03"'},
            [("2.9", "2019-02-03"), ("2.10", None)],
        ),
        ({"2.0/zoo.ttl": "", "1.0/zoo.ttl": ""}, [("1.0", None), ("2.0", None)]),
    ],
)
def test_order_labels_and_dates_are_proposed(tmp_path, files, expected):
    assert proposed(tmp_path, files) == expected


def test_an_import_is_all_or_nothing(store, tmp_path):
    good, bad = write(tmp_path / "1.ttl", ":A a owl:Class ."), write(tmp_path / "2.ttl", ":A a")
    assert "2.ttl, line" in propose([bad, good])[1].error
    with pytest.raises(ReadError):
        import_releases(Source(store), [Release(good, "1"), Release(bad, "2")], None)
    assert store.catalogue.models() == []


@needs_corpus
@pytest.mark.parametrize("name", ["pizza", "gist", "ro-release", "schemaorg", "oeo-social", "stato"])
def test_real_releases_come_in_order(name):
    assert [each.path for each in propose(files_in(CORPUS / "histories" / name))] == history_files(name)


def test_the_demo_is_a_sound_history(tmp_path):
    with Store.open(create_example("farm", tmp_path)) as store:
        graph = store.graph(store.catalogue.model(None))
        assert len(graph.versions) == 14
        assert 55 <= len(store.snapshot(graph.head).holders(KIND, Kind.CLASS)) <= 70
        assert graph.model.working_file.read_bytes() == store.document(graph.head)
        assert find_faults(store) == []

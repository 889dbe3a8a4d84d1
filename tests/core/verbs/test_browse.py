"""The read-only views that the window pages through."""

from ontotrail.core.verbs import browse
from ontotrail.core.verbs.file_pair import save_file_pair
from support import commit, term, write

GOAT = ':G a owl:Class ; rdfs:label "goat"@en .'


def view_of(source, old, new, **naming):
    return browse.read_view(source, old, new, browse.Naming(**naming), {})


def test_an_empty_repository_has_an_empty_history(source):
    history = browse.read_history(source, None)
    assert (history.graph, history.head, history.stops) == (None, None, {})


def test_each_version_is_a_stop_and_an_unknown_model_means_the_first(source, store):
    commit(store, GOAT, label="v1")
    newest = commit(store, ":G a owl:Class . :H a owl:Class . :I a owl:Class .", label="v2")
    history = browse.read_history(source, "urn:removed")
    assert history.head == newest
    assert [(stop.name, stop.added, stop.removed) for stop in history.stops.values()] == [("v1", 2, 0), ("v2", 2, 1)]


def test_the_working_file_is_a_stop_after_the_newest_version(source, store):
    version = commit(store, GOAT)
    history = browse.read_history(source, None)
    graph = history.graph
    file = graph.model.working_file
    assert browse.holds_newest(source, graph, file)
    write(file, GOAT.replace("goat", "nanny"))
    assert not browse.holds_newest(source, graph, file)

    working = browse.working_stop(source, graph, browse.read_unsaved(source, graph.model, file))
    assert (working.parents, working.added, working.removed) == ((version.id,), 1, 1)
    saved = history.stops[version.id]
    assert view_of(source, saved, working).names(term("G")) == "nanny"
    assert view_of(source, saved, working, prefers_old=True).names(term("G")) == "goat"
    assert browse.read_history(source, None) == history


def test_languages_come_from_tags_and_not_from_a_labels_text(source, store):
    commit(store, rf'{GOAT} :H rdfs:label "hen"@en, "poule"@fr, "a \"@de", "7"^^xsd:int .')
    (stop,) = browse.read_history(source, None).stops.values()
    assert browse.label_languages(view_of(source, None, stop)) == ["en", "fr"]


def test_two_files_of_one_name_get_different_labels(source, tmp_path):
    (tmp_path / "new").mkdir()
    save_file_pair(source, write(tmp_path / "zoo.ttl", GOAT), write(tmp_path / "new" / "zoo.ttl", ":G a owl:Class ."))
    stops = browse.read_history(source, None).stops.values()
    assert [stop.name for stop in stops] == ["zoo.ttl (old)", "zoo.ttl (new)"]

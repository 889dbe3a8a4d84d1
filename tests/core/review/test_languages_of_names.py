"""Searches and merges name entities in the language that the user chose."""

from ontotrail.core.review.history_search import find_sightings
from ontotrail.core.verbs.merge_files import MergeFiles, look_at_files
from support import commit, term, write

PIG = ':Pig a owl:Class ; rdfs:label "sow"@en , "porca"@pt .'


def test_a_search_by_id_gives_the_label_of_the_language(store):
    commit(store, PIG)
    graph = store.graph(store.catalogue.model(None))
    for language, text, label in (("en", "pig", "sow"), ("pt", "pig", "porca"), ("pt", "sow", "sow")):
        assert [found.label for found in find_sightings(store, graph, text, language=language)] == [label]


def test_a_conflict_is_named_in_the_language(tmp_path):
    paths = [
        write(tmp_path / f"{side}.ttl", f'{PIG} :Pig rdfs:comment "{side}" .') for side in ("base", "ours", "theirs")
    ]
    english = look_at_files(MergeFiles(*paths), {}, None)
    portuguese = english.in_language("pt")
    assert [seen.conflicts[0].name for seen in (english, portuguese)] == ["sow", "porca"]
    assert portuguese.glossary.names(term("Pig")) == "porca"
    assert portuguese.conflicts[0].id == english.conflicts[0].id

import re
import subprocess
import sys
from fnmatch import fnmatch

import pytest

from ontotrail.core.errors import OntotrailError
from ontotrail.core.hooks import load_hook
from ontotrail.core.layout.base import Layout
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import (
    EXTENSIONS,
    GIT_PATTERNS,
    MEDIA_TYPES,
    REGISTRY,
    Syntax,
    file_dialog_filter,
    syntax_for_file_name,
    syntax_named,
)
from ontotrail.core.syntax.write import write

ONTOLOGY = b"""
@prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://purl.obolibrary.org/obo/farm.owl> a owl:Ontology .
obo:FARM_1 a owl:Class ; rdfs:label "animal" .
obo:FARM_2 a owl:Class ; rdfs:label "dairy cow" ; rdfs:subClassOf obo:FARM_1 .
"""
IN_A_GRAPH = b'obo:graph { obo:FARM_1 rdfs:comment "elsewhere" }\n'
NO_AXIOM = b"obo:FARM_3 a rdfs:Class .\n"

every_syntax = pytest.mark.parametrize("syntax", Syntax)


def written(data, syntax):
    return write(read(data, "sample").ontology(), syntax)


def sample(syntax):
    """Without a named graph, TriG would be Turtle and N-Quads would be N-Triples."""
    if syntax.spec.has_named_graphs:
        return ONTOLOGY + IN_A_GRAPH
    return ONTOLOGY


def test_every_syntax_has_an_entry_and_no_two_share_a_name():
    assert list(REGISTRY) == list(Syntax)
    assert len(MEDIA_TYPES) == len(Syntax)
    assert len(set(EXTENSIONS)) == len(EXTENSIONS)


@every_syntax
def test_an_entry_is_complete(syntax):
    spec = syntax.spec
    for target in filter(None, (spec.reader, spec.writer, spec.recogniser, spec.implied)):
        assert callable(load_hook(target))
    assert spec.layout is None or issubclass(syntax.layout_class(), Layout)
    assert re.fullmatch(r"\w+/[\w+-]+", spec.media_type)
    for name in (syntax.value, spec.title, syntax.extension, *spec.aliases):
        assert syntax_named(name) is syntax
    for pattern in spec.git_patterns:
        assert any(fnmatch(f"farm{extension}", pattern) for extension in spec.extensions)
    assert syntax_for_file_name(f"FARM{syntax.extension.upper()}") is syntax
    assert f"*{syntax.extension}" in file_dialog_filter(syntax)
    assert f"*{syntax.extension}" in file_dialog_filter()


@every_syntax
def test_what_is_written_is_detected_and_reads_back(syntax):
    data = written(sample(syntax), syntax).whole()
    reading = read(data, "written")
    assert reading.syntax is syntax
    assert reading.problems == []
    assert reading.statements >= read(sample(syntax), "sample").statements
    assert data.startswith(b"<?xml") == syntax.spec.is_xml
    assert any(b"dairy cow" in text for text in re.findall(syntax.spec.text_pattern, data)) or syntax is Syntax.JSON_LD


@every_syntax
def test_no_other_recogniser_claims_a_document(syntax):
    data = written(sample(syntax), syntax).data
    for other, spec in REGISTRY.items():
        if spec.recogniser:
            assert load_hook(spec.recogniser)(data) == (other is syntax)


@every_syntax
def test_an_entry_tells_the_truth_about_what_is_carried(syntax):
    assert (not written(ONTOLOGY + IN_A_GRAPH, syntax).lost) == syntax.spec.has_named_graphs
    if syntax.spec.only_axioms:
        assert written(ONTOLOGY + NO_AXIOM, syntax).lost


@pytest.mark.parametrize("syntax", [syntax for syntax in Syntax if syntax.spec.comment])
def test_a_comment_at_the_end_changes_nothing(syntax):
    data = written(sample(syntax), syntax).data
    commented = read(data + syntax.spec.comment.format("a remark").encode() + b"\n", "commented")
    assert commented.statements == read(data, "written").statements
    assert commented.problems == []


def test_git_is_given_the_usual_patterns():
    assert set(GIT_PATTERNS) == {"*.owl", "*.obo", "*.ttl", "*.ofn", "*.omn", "*.owx", "*.rdf", "*.nt"}


@pytest.mark.parametrize("name", ["krss", "", 7])
def test_an_unknown_name_is_refused_with_the_choices(name):
    with pytest.raises(OntotrailError, match="choose from rdfxml, turtle"):
        syntax_named(name)


def test_importing_the_registry_loads_no_reader_or_writer():
    script = "import sys, ontotrail.core.syntax.registry; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in loaded if ".syntax." in name or "oxigraph" in name] == ["ontotrail.core.syntax.registry"]


def test_the_word_graph_in_a_lost_text_does_not_call_for_named_graphs():
    lossy = written(ONTOLOGY + b'obo:FARM_1 rdfs:comment "\\u0001 GRAPH <x>" .', Syntax.RDF_XML)
    assert "Turtle can" in lossy.refusal()

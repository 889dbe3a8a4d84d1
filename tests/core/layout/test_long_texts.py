"""The shortcuts for long texts give what the plain ways do."""

import random

import pytest

from ontotrail.core.layout import iri_renames, line_diff, xml
from ontotrail.core.merge.text import shared_lines
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from support.block_documents import SHAPES, revisions


def _stanza(number):
    return [b"[Term]\n", b"id: Z:%d\n" % number, b"name: animal %d\n" % number, b"namespace: zoo\n", b"\n"]


@pytest.mark.parametrize("seed", range(4))
def test_cutting_at_unchanged_runs_finds_the_same_changes(seed, monkeypatch):
    chance = random.Random(seed)
    stanzas = [_stanza(number) for number in range(5000)]
    old = [line for stanza in stanzas for line in stanza]
    for place in sorted(chance.sample(range(0, 5000, 20), 12), reverse=True):
        new_stanzas = [_stanza(10_000 + 10 * place + number) for number in range(chance.choice([0, 1, 5]))]
        stanzas[place : place + chance.choice([0, 1, 3])] = new_stanzas
    new = [line for stanza in stanzas for line in stanza]
    assert line_diff._anchors_in_runs(old, new, line_diff.Change(0, len(old), 0, len(new)))
    found = line_diff.changes(old, new)
    monkeypatch.setattr(line_diff, "_FEWEST_RUNS", len(old))
    assert found == line_diff.changes(old, new)


def test_shared_lines_are_the_lines_of_each_text(monkeypatch):
    monkeypatch.setattr(shared_lines, "_CHUNK_BYTES", 3)
    monkeypatch.setattr(shared_lines, "_REACH_BYTES", 12)
    chance = random.Random(0)
    for _ in range(500):
        base = bytes(chance.choices(b"aab\n\n\r", k=chance.randint(0, 60)))
        start, end = sorted(chance.choices(range(len(base) + 1), k=2))
        texts = [base, base[:start] + base[end:], base[:end] + base[start:]]
        assert shared_lines.shared_lines(texts) == [text.splitlines(keepends=True) for text in texts]


@pytest.mark.parametrize(
    "element",
    [
        b"<a/>",
        b"<a b='/>' c=\">\">one/> <a/><a >two</a ></a>",
        b"<a><!-- </a> --><![CDATA[</a>]]><?b </a> ?></a>",
        b"<a>" * 30 + b"<b/>" + b"</a>" * 30,
    ],
)
def test_an_element_ends_at_its_own_end_tag(element):
    text = b" %b <!-- <a> --><z/></root><y/>" % element
    children = [(name, text[start:end]) for name, (start, end) in xml._children(text, 0, len(text))]
    assert children == [(b"a", element), (None, b"<!-- <a> -->"), (b"z", b"<z/>")]
    assert [text[start:end] for start, end in xml._element_spans(text, 0)] == [element, b"<z/>"]


@pytest.mark.parametrize("syntax", SHAPES)
def test_respelling_only_where_a_name_stands_changes_the_same(syntax, monkeypatch):
    namespace = "http://purl.obolibrary.org/obo/" if syntax is Syntax.OBO else "http://e.org/"
    renames = {f"<{namespace}Z_1>": f"<{namespace}Z_77>", f"<{namespace}Z_2>": "<http://other.org/Z_2>"}
    frame = SHAPES[syntax].headers[0] + SHAPES[syntax].trailer
    prefixes = read(frame.encode(), "").prefixes if frame else {}
    documents = [data for seed in range(10) for data in revisions(syntax, seed, 4)]
    found = [iri_renames.respelled(data, renames, prefixes) for data in documents]
    monkeypatch.setattr(iri_renames, "_MOST_SEARCHES", 0)
    assert found == [iri_renames.respelled(data, renames, prefixes) for data in documents]
    assert found != documents

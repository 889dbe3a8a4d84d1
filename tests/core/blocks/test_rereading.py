"""Verbs that write a document give the same bytes when they read it again by blocks."""

from unittest import mock

import pytest

from ontotrail.core.blocks import limits, revisions, saved
from ontotrail.core.syntax.registry import Syntax
from support.block_documents import SHAPES, zoo


@pytest.mark.parametrize("syntax", SHAPES)
def test_a_merge_of_files_below_the_size_for_pairs_reads_one_of_them_whole(syntax, tmp_path, cli, monkeypatch):
    paths = [tmp_path / name for name in ("base", "ours", "theirs")]
    documents = zoo(syntax), zoo(syntax).replace(b"animal 77", b"yak"), zoo(syntax).replace(b"goat", b"sheep")
    for path, data in zip(paths, documents, strict=True):
        path.write_bytes(data)
    monkeypatch.setattr(limits, "SMALLEST_SAVED_BYTES", 0)
    with mock.patch.object(revisions, "read_text", wraps=revisions.read_text) as read_whole:
        cli("merge-files", *paths, "-o", tmp_path / "merged")
    assert (tmp_path / "merged").read_bytes() == documents[1].replace(b"goat", b"sheep")
    assert read_whole.call_count == 1


@pytest.mark.parametrize("syntax", [Syntax.OBO, Syntax.RDF_XML])
def test_a_revert_reads_nothing_whole(syntax, tmp_path, cli, monkeypatch):
    repository, file = tmp_path / "zoo.ontotrail", tmp_path / "zoo.owl"
    file.write_bytes(zoo(syntax))
    cli("init", repository)
    cli("commit", repository, file)
    file.write_bytes(zoo(syntax).replace(b"goat", b"sheep"))
    change = cli("status", repository, status=1).out.rpartition("#")[2].split()[0]
    monkeypatch.setattr(limits, "SMALLEST_SAVED_BYTES", limits.SMALLEST_BYTES)
    monkeypatch.setattr(saved, "read_text", None)
    cli("revert", repository, change)
    assert file.read_bytes() == zoo(syntax)

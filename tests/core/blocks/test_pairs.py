"""Two files that are compared by blocks give the same difference, facts and report as when they are read whole."""

import os
from itertools import pairwise
from unittest import mock

import pytest

from ontotrail import core
from ontotrail.core.blocks import pair
from ontotrail.core.blocks.pair import read_pair
from ontotrail.core.blocks.spellings import DoubtError
from ontotrail.core.errors import ReadError
from ontotrail.core.model.facts import ROLES, Hierarchy
from ontotrail.core.model.scans import all_iris_in, uses_of
from ontotrail.core.syntax.read import read
from ontotrail.core.verbs import compare
from support.block_documents import SHAPES, revisions, zoo

RUNS = int(os.environ.get("ONTOTRAIL_EXAMPLES", 120)) // 40


def messages(reading):
    return {problem.message for problem in reading.problems}


def answers(ontology, entity):
    return {
        "facts": [set(ontology.values(role, entity)) for role in ROLES],
        "described": ontology.describes(entity),
        "about": sorted(ontology.about(entity)),
        "children": [ontology.children(hierarchy, entity) for hierarchy in Hierarchy],
        "uses": sorted(uses_of({entity}, ontology.statements_naming([entity]))[entity]),
    }


@pytest.mark.usefixtures("no_limits")
@pytest.mark.parametrize("syntax", SHAPES)
def test_a_pair_answers_as_the_whole_files_do(syntax):
    from_blocks = 0
    for seed in range(RUNS):
        for old, new in pairwise(revisions(syntax, seed, 4, is_rough=seed % 2)):
            try:
                whole = read(old, "old"), read(new, "new")
                both = read_pair(old, new, "old", None)
            except (DoubtError, ReadError):
                continue
            before, after = (reading.statements for reading in whole)
            assert both.difference == (sorted(before - after), sorted(after - before)), seed
            assert [vars(side.header) for side in both[:2]] == [vars(side.header) for side in whole], seed
            assert messages(both.new) <= messages(whole[1]), seed
            expected = whole[1].ontology()
            for entity in sorted(term for term in all_iris_in(before | after) if "www.w3.org/1999" not in term):
                with mock.patch.object(pair, "read_quietly", wraps=pair.read_quietly) as read_whole:
                    # Afresh, since one doubt has the whole answer all later questions.
                    ontology = read_pair(old, new, "old", None).new.ontology()
                    assert answers(ontology, entity) == answers(expected, entity), (seed, entity)
                from_blocks += not read_whole.called
    assert from_blocks > RUNS


@pytest.mark.parametrize("syntax", SHAPES)
def test_a_diff_by_blocks_reports_the_same_and_never_reads_the_whole(syntax, tmp_path, cli, monkeypatch):
    old, new = tmp_path / "old", tmp_path / "new"
    old.write_bytes(zoo(syntax))
    new.write_bytes(zoo(syntax, is_edited=True))
    expected = cli("diff", old, new, "--format", "json", status=1).out
    assert "animal 125" in expected
    expected_in_api = api_answers(old, new)
    monkeypatch.setattr(compare, "SMALLEST_PAIR_BYTES", 0)
    monkeypatch.setattr(pair, "look_alike", lambda *_: True)
    monkeypatch.setattr("ontotrail.core.blocks.limits.LARGEST_SHARE", 1)
    monkeypatch.setattr(compare, "read_both", None)
    monkeypatch.setattr(pair, "read_quietly", None)
    assert cli("diff", old, new, "--format", "json", status=1).out == expected
    monkeypatch.setattr(compare, "read_file", None)
    assert api_answers(old, new) == expected_in_api


def api_answers(old, new):
    diff = core.compare(old, new)
    return diff.to_dict(), diff.grade, str(diff), set(diff.added), set(diff.removed)


@pytest.mark.usefixtures("no_limits")
@pytest.mark.parametrize("syntax", SHAPES)
def test_a_fault_in_what_changed_is_never_passed_over(syntax):
    for seed in range(RUNS * 4):
        for old, new in pairwise(revisions(syntax, seed)):
            if is_readable(old) and not is_readable(new):
                with pytest.raises((DoubtError, ReadError)):
                    read_pair(old, new, "old", None)


def is_readable(data):
    try:
        return bool(read(data, "zoo"))
    except ReadError:
        return False

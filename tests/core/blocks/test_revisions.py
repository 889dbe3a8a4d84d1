"""A revision that is read by blocks reads exactly as it does whole."""

import os
from unittest import mock

import pytest

from ontotrail.core.blocks import excerpts
from ontotrail.core.blocks.revisions import Revisions
from ontotrail.core.errors import ReadError
from ontotrail.core.model.revised import Revised
from ontotrail.core.syntax.read import read, read_as_written
from ontotrail.core.syntax.registry import Syntax
from support.block_documents import SHAPES, revisions, zoo

RUNS = int(os.environ.get("ONTOTRAIL_EXAMPLES", 120)) // 8


def outcome(reader, data, earlier=None):
    """Returns all that reading gives, and whether it went by blocks."""
    try:
        reading = reader(data, "zoo", earlier=earlier)
    except ReadError as error:
        return str(error), False
    statements = reading.statements
    is_by_blocks = isinstance(statements, Revised) and statements.step and statements.step.earlier
    header = vars(reading.header)
    problems = reading.problems if reader is read else None
    return (statements, problems, reading.syntax, reading.prefixes, header, reading.atom_orders), bool(is_by_blocks)


@pytest.mark.usefixtures("no_limits")
@pytest.mark.parametrize(("reader", "runs"), [(read, RUNS), (read_as_written, RUNS // 2)])
@pytest.mark.parametrize("syntax", SHAPES)
def test_a_revision_reads_the_same_after_others_as_by_itself(syntax, reader, runs):
    by_blocks = 0
    for seed in range(runs):
        earlier = Revisions()
        for number, data in enumerate(revisions(syntax, seed)):
            found, is_by_blocks = outcome(reader, data, earlier)
            assert found == outcome(reader, data)[0], f"revision {number} of run {seed}"
            by_blocks += is_by_blocks
    assert by_blocks > runs // 2


@pytest.mark.parametrize("syntax", SHAPES)
def test_only_the_blocks_around_a_change_are_read(syntax):
    earlier = Revisions()
    old = zoo(syntax)
    read(old, "zoo", earlier=earlier)
    new = old.replace(b"goat", b"sheep")
    with mock.patch.object(excerpts, "read_text", wraps=excerpts.read_text) as reader:
        found, is_by_blocks = outcome(read, new, earlier)
    assert is_by_blocks
    assert found == outcome(read, new)[0]
    assert max(len(call.args[0]) for call in reader.call_args_list) < len(new) / 15


def test_a_reading_that_was_changed_is_not_built_on():
    earlier = Revisions()
    old = zoo(Syntax.OBO)
    read(old, "zoo", earlier=earlier).statements.pop()
    new = old.replace(b"goat", b"sheep")
    assert outcome(read, new, earlier) == outcome(read, new)


@pytest.mark.usefixtures("no_limits")
def test_the_index_numbers_a_revision_by_its_change(store):
    earlier = Revisions()
    with store.database.writing():
        model = store.catalogue.create_model("zoo")
        store.reset_index(model, 1)
        index = store.index(model)
        for data in revisions(Syntax.TURTLE, 1, 20, is_rough=False):
            statements = read(data, "zoo", earlier=earlier).statements
            assert sorted(index.texts(index.add(statements))) == sorted(statements)
    assert len(set(index.texts(range(index.size)))) == index.size


@pytest.mark.usefixtures("no_limits")
def test_declaring_a_property_in_manchester_changes_the_frames_that_use_it():
    frames = "".join(f"Class: Z_{number}\n" for number in range(20))
    old = f"Prefix: : <http://e.org/>\nOntology: <http://e.org/o>\n{frames}Class: A\n  SubClassOf: p min 1 D\n{frames}"
    new = old.replace("Class: Z_3\n", "DataProperty: p\n", 1)
    earlier = Revisions()
    read(old.encode(), "zoo", earlier=earlier)
    found, is_by_blocks = outcome(read, new.encode(), earlier)
    assert is_by_blocks
    assert found == outcome(read, new.encode())[0]
    assert any("onDataRange" in statement for statement in found[0])

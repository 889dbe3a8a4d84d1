"""Edits, scripts and reverts beside a saved revision give the same by blocks as with all statements loaded."""

import os
import random
import shutil

import pytest
from merge_generator.cases import make_case
from merge_generator.ontologies import OWN

from ontotrail.core.errors import ReadError
from ontotrail.core.history.details import Details
from ontotrail.core.history.working_file import WorkingFile
from ontotrail.core.model.facts import KIND
from ontotrail.core.model.terms import local_name
from ontotrail.core.store.store import Store
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.verbs.commit import commit
from ontotrail.core.verbs.compare import compare
from ontotrail.core.verbs.edit import Step, edit_working_file
from ontotrail.core.verbs.revert import revert
from ontotrail.core.verbs.source import Source
from ontotrail.core.verbs.states import OntologyState, state_of_version
from ontotrail.core.verbs.towl_scripts import AllowedLocations, ScriptOptions, apply_script
from support.block_documents import SHAPES, revisions, zoo
from support.block_trials import outcome, reading_by_blocks, reading_whole

EXAMPLES = int(os.environ.get("ONTOTRAIL_EXAMPLES", 40))


def _random_step(chance, ontology):
    entities = sorted(ontology.entities_with(KIND)) or ["<urn:none>"]

    def name():
        entity = chance.choice(entities)
        return chance.choice([entity, entity, local_name(entity), f"'{ontology.label(entity)}'"])

    return chance.choice(
        [
            ("RenameEntity", name(), chance.choice(["Z_77", "Z_77", "<http://other.org/Z_77>", name()])),
            ("AddEntity", "Class", "Z_77", name(), "kiwi", ""),
            ("AddEntityAxiom", "Class", name(), f"SubClassOf: {name()}"),
            ("MoveEntity", name(), "", name()),
            ("DeprecateEntity", name(), name()),
            ("MergeEntities", name(), name()),
            ("DeleteEntity", name()),
            ("DropClass", name()),
        ]
    )


def _edit(source, model, step):
    edit = edit_working_file(source, model, [Step(step[0], step[1:])])
    return edit.successors, edit.entity, edit.outcome


def _script(source, model, step):
    done = apply_script(
        source, [(step[0], "zoo", *step[1:])], "", ScriptOptions(AllowedLocations(model.working_file.parent))
    )
    return sorted(source.store.snapshot(done.version).statements()), [saved.problems for saved in done.saved]


def _revert(source, model, luck):
    head = source.store.graph(model).head
    working = OntologyState("", WorkingFile.read(source.store, model).ontology)
    ids = sorted(change.id for change in compare(state_of_version(source, head), working).review.all_changes())
    return ids and revert(source, head, None, [random.Random(luck).choice(ids)]).layout_note


def _compare(folder, suffix, saved, working, works, label):
    """Returns for each work whether it succeeded without loading all statements."""
    file, first, repository = folder / f"zoo{suffix}", folder / "first", folder / "repository"
    file.write_bytes(saved)
    first.unlink(missing_ok=True)
    with reading_by_blocks(), Store.create(first) as store:
        commit(Source(store), file, "zoo", Details())
    unread = []
    for work, argument in works:
        results = []
        for reading in (reading_whole, reading_by_blocks):
            shutil.copy(first, repository)
            file.write_bytes(saved if work is _script else working)
            with reading() as watch, Store.open(repository) as store:
                (model,) = store.catalogue.models()
                results.append((outcome(work, Source(store), model, argument), file.read_bytes()))
        assert results[1] == results[0], (label, work.__name__, argument)
        unread.append(not watch.read_whole and results[1][1] not in (saved, working))
    return unread


def _random_works(seed, data):
    chance = random.Random(seed)
    ontology = read(data, "").ontology()
    return [(_edit, _random_step(chance, ontology)), (_script, _random_step(chance, ontology)), (_revert, seed)]


def test_edits_of_generated_ontologies_are_the_same_by_blocks(tmp_path):
    unread = []
    for seed in range(EXAMPLES // 4):
        base, ours, _ = make_case(seed, OWN).write(tmp_path)
        works = _random_works(seed, ours.read_bytes())
        unread += _compare(tmp_path, base.suffix, base.read_bytes(), ours.read_bytes(), works, seed)
    assert sum(unread) > len(unread) / 5


@pytest.mark.parametrize("syntax", SHAPES)
def test_edits_among_blocks_that_bear_on_one_another_are_the_same(syntax, tmp_path):
    for seed in range(EXAMPLES // 20):
        saved, working = revisions(syntax, seed, 2, is_rough=seed % 2)
        try:
            read(saved, "")
            works = _random_works(seed, working)
        except ReadError:
            continue
        _compare(tmp_path, syntax.extension, saved, working, works, seed)


@pytest.mark.parametrize("syntax", [Syntax.OBO, Syntax.RDF_XML])
def test_the_usual_edits_load_no_more_than_they_need(syntax, tmp_path):
    works = [
        (_script, ("RenameClass", "Z_7", "Z_888")),
        (_edit, ("RenameEntity", "'sheep'", "Z_888")),
        (_edit, ("AddEntity", "Class", "Z_888", "'lamb'", "kiwi", "")),
        (_edit, ("DeleteEntity", "Z_499")),
        (_revert, 0),
    ]
    assert all(_compare(tmp_path, syntax.extension, zoo(syntax), zoo(syntax, is_edited=True), works, ""))


@pytest.mark.parametrize("spelling", ["Z:7", "Z:<!-- -->7", "Z:7<![CDATA[]]>", "<![CDATA[Z:]]>7", "Z<?x?>:7"])
def test_a_rename_finds_the_id_in_a_block_that_does_not_name_the_class(spelling, tmp_path):
    namespace = b'xmlns:oio="http://www.geneontology.org/formats/oboInOwl#" xmlns:owl='
    data = zoo(Syntax.RDF_XML).replace(b"xmlns:owl=", namespace, 1)
    consider = f"<oio:consider>{spelling}</oio:consider>".encode()
    data = data.replace(b">goat</rdfs:label>", b">goat</rdfs:label>" + consider)
    _compare(tmp_path, ".owl", data, data, [(_script, ("RenameClass", "Z_7", "Z_888"))], spelling)
    assert b">Z:888</oio:consider>" in (tmp_path / "zoo.owl").read_bytes()

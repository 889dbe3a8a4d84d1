"""The rules that the verbs for comparing, reviewing and reverting own."""

import pytest

from ontotrail.core.errors import OntotrailError
from ontotrail.core.history.details import Details
from ontotrail.core.verbs.commit import commit
from ontotrail.core.verbs.compare import Notes, compare
from ontotrail.core.verbs.report import export_report, render_report
from ontotrail.core.verbs.revert import revert
from ontotrail.core.verbs.review import answer_renames, notes_of, review_versions
from ontotrail.core.verbs.states import OntologyState, state_of_version, state_of_working_file
from support import document, term, write

CAT = ":Cat a owl:Class ."
DOG = ":Dog a owl:Class ."


@pytest.fixture
def save(source, tmp_path):
    def save_version(turtle, model="zoo"):
        return commit(source, write(tmp_path / f"{model}.ttl", turtle), model, Details()).version

    return save_version


def compared(source, old, new, **options):
    return compare(state_of_version(source, old), state_of_version(source, new), **options)


def test_remembered_answers_apply_and_given_ones_are_not_remembered(source, save):
    old, new = save(CAT), save(DOG)
    pair = term("Cat"), term("Dog")
    assert compared(source, old, new, renames={pair: True}).kinds() == {"renamed": 1}
    assert compared(source, old, new).kinds() == {"deleted": 1, "created": 1}
    answer_renames(source, source.model(), {pair: True})
    assert compared(source, old, new).kinds() == {"renamed": 1}


def test_between_two_models_the_notes_that_a_review_leaves_are_the_ones_that_a_diff_shows(source, save):
    old, new = save(CAT, "farm"), save(CAT + DOG, "zoo")
    review_versions(source, old, new, tick=["Dog"], comments=[("Dog", "Good boy.")], author="keeper")
    report = compared(source, old, new)
    assert '"reviewed_by": "keeper"' in render_report(report, "json").text
    assert "keeper" not in render_report(report.without_notes(), "json").text


def test_a_review_with_one_bad_name_leaves_no_note(source, save):
    old, new = save(CAT), save(CAT + DOG)
    with pytest.raises(OntotrailError, match="Cat did not change"):
        review_versions(source, old, new, tick=["Dog"], comments=[("Cat", "Why?")])
    assert notes_of(source, source.model()) == Notes()


def test_a_caller_that_passes_what_it_has_loaded_needs_no_source(source, save):
    old, new = save(CAT), save(CAT + DOG)
    before = OntologyState("before", state_of_version(source, old).ontology)
    after = OntologyState("after", state_of_version(source, new).ontology)
    notes = Notes()
    report = compare(before, after, notes=notes)
    assert report.notes is notes
    assert report.kinds() == {"created": 1}


def test_a_report_replaces_an_earlier_report_but_keeps_anything_else(source, save, tmp_path):
    report = compared(source, save(CAT), save(DOG))
    path = tmp_path / "changes.md"
    path.write_text("My own notes")
    assert export_report(report, path, source=source).written.kept.read_text() == "My own notes"
    assert export_report(report, path, "text", source).written.kept is None
    with pytest.raises(OntotrailError, match="repository"):
        export_report(report, source.path, "text")


def test_a_revert_keeps_the_unsaved_work_that_it_drops(source, save, tmp_path):
    saved = save(CAT)
    write(tmp_path / "zoo.ttl", CAT + DOG)
    (change,) = compare(state_of_version(source, saved), state_of_working_file(source, source.model())).changes
    reverted = revert(source, saved, None, [f"#{change.id}"])
    assert b"Dog" not in reverted.file.read_bytes()
    assert reverted.kept.read_bytes() == document(CAT + DOG)

import shutil

import pytest

from ontotrail.core import NotFoundError
from ontotrail.core.edit.script import Step
from ontotrail.core.history.details import Details
from ontotrail.core.model.terms import local_name
from ontotrail.core.review.notes import rename_answers
from ontotrail.core.syntax.read import read_file
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write as write_as
from ontotrail.core.verbs import commit as verbs
from ontotrail.core.verbs.edit import edit_working_file, redo_edit, undo_edit
from ontotrail.core.verbs.source import Source
from support import history_files, needs_corpus, ontology, statements, term
from support.editing import ZOO, keep

SYNTAXES = [Syntax.TURTLE, Syntax.RDF_XML, Syntax.OWL_XML, Syntax.FUNCTIONAL, Syntax.MANCHESTER, Syntax.JSON_LD]


def test_undoing_an_edit_keeps_what_was_typed_since(store, tmp_path):
    keep(store, "zoo", ZOO)
    model, path = store.catalogue.model("zoo"), tmp_path / "zoo.ttl"
    edited = edit_working_file(Source(store), model, [Step("RenameEntity", ("Stone", "Rock"))])
    path.write_text(f"{path.read_text()}:Moss a owl:Class .\n")
    undo_edit(Source(store), model, edited)
    assert read_file(path).statements == statements(f"{ZOO} :Moss a owl:Class .")
    with pytest.raises(NotFoundError):
        edit_working_file(Source(store), model, [Step("DeleteEntity", ("Rock",))])


def changed_lines(store, source, old, new):
    path = shutil.copyfile(source, store.path.with_name(f"copy{source.suffix}"))
    verbs.commit(Source(store), path, "m", Details())
    edit_working_file(Source(store), store.catalogue.model("m"), [Step("RenameEntity", (old, new))])
    return [
        (one, other)
        for one, other in zip(source.read_bytes().splitlines(), path.read_bytes().splitlines(), strict=True)
        if one != other
    ]


@pytest.mark.parametrize("syntax", [*SYNTAXES, Syntax.N_TRIPLES])
def test_a_rename_changes_only_the_lines_that_name_it(store, tmp_path, syntax):
    source = tmp_path / "source"
    source.write_bytes(
        write_as(ontology(f'{ZOO} :PlantPot a owl:Class ; rdfs:comment "a :Plant or Plant" .'), syntax).data
    )
    pairs = changed_lines(store, source, "Plant", "Herb")
    assert pairs
    assert all(
        one.replace(b"Plant", b"Herb") == other and b"Pot" not in one and b" or " not in one for one, other in pairs
    )


@needs_corpus
@pytest.mark.parametrize("history", ["pizza", "gist", "pato"])
def test_a_rename_in_a_real_file_keeps_every_other_line(store, history):
    source = history_files(history)[-1]
    found = read_file(source).ontology()
    entity = max(
        sorted(found.holders("kind", "class")),
        key=lambda each: len(found.holders("classes", each)) * found.describes(each),
    )
    old = local_name(entity).rpartition("_")[2]
    pairs = changed_lines(
        store, source, entity, local_name(entity).replace(old, "9999999" if old.isdigit() else "Other")
    )
    assert len(pairs) > 3
    assert all(old.encode() in one for one, _ in pairs)


def test_redoing_a_rename_confirms_it_again(store, tmp_path):
    keep(store, "zoo", ZOO)
    source = Source(store)
    model = source.model("zoo")
    edit = edit_working_file(source, model, [Step("RenameEntity", ("Stone", "Rock"))])
    undo_edit(source, model, edit)
    assert rename_answers(store, model) == {}
    redo_edit(source, model, edit)
    assert rename_answers(store, model) == {(term("Stone"), term("Rock")): True}
    assert read_file(tmp_path / "zoo.ttl").statements == statements(ZOO.replace("Stone", "Rock"))

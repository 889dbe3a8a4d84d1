from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ontotrail.core import EditError, LockedError
from ontotrail.core.edit.script import Step, read_script
from ontotrail.core.history.details import Details
from ontotrail.core.history.locks import set_lock
from ontotrail.core.review.notes import rename_answers
from ontotrail.core.syntax.read import read_file
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write as write_as
from ontotrail.core.towl.annotation_sets import annotation_sets
from ontotrail.core.verbs import commit as verbs
from ontotrail.core.verbs.commit import restore
from ontotrail.core.verbs.edit import edit_working_file, undo_edit
from ontotrail.core.verbs.source import Source
from support import ontology, statements, term, write
from support.editing import ZOO, keep, newest, run

_MODELS = count()
CLASSES = st.sampled_from(["Animal", "Goat", "Plant", "Stone", "Cow", "Kid"])
PROPERTIES = st.sampled_from(["eats", "likes", "age", "sits"])
STEPS = st.one_of(
    st.builds(
        "{}(M, {})".format, st.sampled_from(["AddClass", "DropClass", "DeleteEntity", "DeprecateEntity"]), CLASSES
    ),
    st.builds(
        "{}(M, {}, {})".format, st.sampled_from(["RenameClass", "MergeEntities", "DeprecateEntity"]), CLASSES, CLASSES
    ),
    st.builds("{}(M, {}, {})".format, st.sampled_from(["RenameEntity", "MergeEntities"]), PROPERTIES, PROPERTIES),
    st.builds("MoveEntity(M, {}, , {})".format, CLASSES, CLASSES),
    st.builds("AddObjectProperty(M, {}, {}, {})".format, PROPERTIES, CLASSES, CLASSES),
    st.builds("AddEntityExpression(M, Class, {}, {} some {})".format, CLASSES, PROPERTIES, CLASSES),
    st.builds("AddKeyAxiom(M, {}, {})".format, CLASSES, PROPERTIES),
    st.builds('AddAnnotationProperty(M, Class, {}, comment "<{}> & é")'.format, CLASSES, CLASSES),
)
SYNTAXES = [Syntax.TURTLE, Syntax.RDF_XML, Syntax.OWL_XML, Syntax.FUNCTIONAL, Syntax.MANCHESTER, Syntax.JSON_LD]


@settings(max_examples=80)
@given(st.lists(STEPS, min_size=1, max_size=3), st.sampled_from(SYNTAXES))
def test_a_transaction_fails_whole_or_leaves_a_file_that_parses_and_can_be_undone(shared_store, steps, syntax):
    store, name = shared_store, f"m{next(_MODELS)}"
    path, original = store.path.with_name(name), write_as(ontology(ZOO), syntax).data
    path.write_bytes(original)
    first, script = (
        verbs.commit(Source(store), path, name, Details()).version,
        "\n".join(steps).replace("(M", f"({name}"),
    )
    model = store.catalogue.model(name)
    try:
        outcome = run(store, script)
    except EditError:
        outcome = None
    if outcome is None or not outcome.saved:
        assert (path.read_bytes(), list(store.graph(model).versions)) == (original, [first.id])
        return
    assert list(store.graph(model).versions) == [first.id, outcome.version.id]
    assert read_file(path).statements == newest(store, name) != statements(ZOO)
    assert store.document(restore(Source(store), first, Details()).version) == original
    path.write_bytes(original)
    edited = edit_working_file(
        Source(store), model, [Step(each.name, each.arguments[1:]) for each in read_script(script, "")]
    )
    assert path.read_bytes() == store.document(outcome.version)
    undo_edit(Source(store), model, edited)
    assert path.read_bytes() == original


def test_a_dry_run_shows_the_change_and_leaves_nothing(store, cli, tmp_path):
    keep(store, "zoo", ZOO)
    script, before = tmp_path / "s.txt", (store.path.read_bytes(), (tmp_path / "zoo.ttl").read_bytes())
    script.write_text('AddClass("anything.owl", "Cow")')
    assert "+ Cow: Declaration: Class" in cli("apply", store.path, script, "--dry-run", "--model", "zoo").out
    assert (store.path.read_bytes(), (tmp_path / "zoo.ttl").read_bytes()) == before
    assert "names no model" in cli("apply", store.path, script, status=2).err
    assert (
        cli("apply", store.path, script, "--model", "zoo").out
        == f"{store.graph(store.catalogue.model('zoo')).head.id}\n"
    )


def test_unsaved_work_is_merged_with_and_a_clash_stops_everything(store, tmp_path):
    keep(store, "zoo", ZOO)
    path = write(tmp_path / "zoo.ttl", f"{ZOO} :Moss a owl:Class ; rdfs:subClassOf :Stone .")
    with pytest.raises(EditError, match="has other changes that clash"):
        run(store, "DropClass(zoo, Stone)")
    assert newest(store) == statements(ZOO)
    run(store, "RenameClass(zoo, Stone, Rock)")
    assert newest(store) == statements(ZOO.replace("Stone", "Rock"))
    assert read_file(path).statements == newest(store) | statements(":Moss a owl:Class ; rdfs:subClassOf :Rock .")
    assert rename_answers(store, store.catalogue.model("zoo")) == {(term("Stone"), term("Rock")): True}


def test_a_locked_entity_stops_a_script_and_an_edit(store):
    set_lock(store, keep(store, "zoo", ZOO), term("Stone"))
    with pytest.raises(LockedError):
        run(store, "DropClass(zoo, Stone)")
    with pytest.raises(LockedError):
        edit_working_file(Source(store), store.catalogue.model("zoo"), [Step("DeleteEntity", ("Stone",))])


def test_obo_terms_are_added_deprecated_and_merged_as_obo(store, tmp_path):
    path = tmp_path / "zoo.obo"
    stanzas = [
        "id: Z:0001\nname: animal",
        "id: Z:0002\nname: goat\nis_a: Z:0001",
        "id: Z:0003\nname: billy\nis_a: Z:0001",
        "id: Z:0004\nname: kid\nis_a: Z:0003",
    ]
    path.write_text("format-version: 1.2\nontology: z\n" + "".join(f"\n[Term]\n{each}\n" for each in stanzas))
    verbs.commit(Source(store), path, "z", Details())
    outcome = run(
        store,
        "AddEntity(z, Class, Z:0005, Z:0001, sheep)\nMergeEntities(z, Z:0003, Z:0002)\nDeprecateEntity(z, Z:0004, Z:0005)",
    )
    text = path.read_text()
    assert not outcome.saved[0].layout_lost
    for line in (
        "id: Z:0005\nname: sheep",
        "alt_id: Z:0003",
        'synonym: "billy" EXACT',
        "name: obsolete kid",
        "is_obsolete: true",
        "replaced_by: Z:0005",
    ):
        assert line in text
    assert "\nid: Z:0003" not in text


def names(store):
    return [model.name for model in store.catalogue.models()]


def test_a_conventional_schema_is_made_renamed_and_dropped_only_when_empty(store):
    run(store, 'CreateConventionalOntologySchema("Author.owl")\nAddClass("Author.owl", "Author")')
    assert b'<owl:Class rdf:about="#Author"/>' in store.document(store.graph(store.catalogue.model("Author")).head)
    for step, reason in {
        "CreateConventionalOntologySchema(Author.owl)": "already a model",
        "RenameConventionalOntologySchema(Paper, Book)": "'Paper' names no model",
        "DropConventionalOntologySchema(Author.owl)": "is not empty",
    }.items():
        with pytest.raises(EditError, match=reason):
            run(store, step)
    run(
        store,
        "RenameConventionalOntologySchema(Author, Writer)\nRenameConventionalOntologySchema(Writer, https://example.org/w)",
    )
    assert any(text.startswith("<https://example.org/w> ") for text in newest(store, "Writer"))
    run(store, "DropClass(Writer, Author)\nDropConventionalOntologySchema(Writer)")
    assert names(store) == []


def test_a_temporal_schema_gains_and_loses_slices(store, tmp_path):
    (tmp_path / "given.ttl").write_text("<urn:x:A> a <urn:x:B> .")
    run(
        store, "CreateTemporalOntologySchema(TOS.xml)\nAddSlice(TOS.xml, conventionalOntologySchema, empty, COS_V1.owl)"
    )
    run(
        store,
        "AddSlice(TOS.xml, conventionalOntologySchema, given.ttl, COS_V2.ttl)\nAddSlice(TOS.xml, ontologyAnnotationSet, empty, A_V1.xml)",
    )
    model = store.catalogue.model("TOS")
    assert [version.label for version in store.graph(model).versions.values()] == ["COS_V1", "COS_V2"]
    assert (len(newest(store, "TOS")), len(annotation_sets(store, model))) == (1, 1)
    for step, reason in {
        "CreateTemporalOntologySchema(TOS.xml)": "already a model",
        "DropTemporalOntologySchema(TOS.xml)": "drop its slices first",
        "AddSlice(TOS.xml, conventionalOntologySchema, current, COS_V1.owl)": "already a slice",
        "AddSlice(TOS.xml, conventionalOntologySchema, ../given.ttl, COS_V3.owl)": "lies outside",
        "AddSlice(TOS.xml, elsewhere, current, COS_V3.owl)": "holds no slices",
        "DropSlice(TOS.xml, conventionalOntologySchema, COS_V9.owl)": "no single slice",
        "AddClass(COS_V1.owl, Late)": "an older slice",
    }.items():
        with pytest.raises(EditError, match=reason):
            run(store, step)
    run(
        store,
        "DropSlice(TOS.xml, conventionalOntologySchema, COS_V2.ttl)\nDropSlice(TOS.xml, ontologyAnnotationSet, A_V1.xml)",
    )
    assert (store.graph(model).head.label, annotation_sets(store, model)) == ("COS_V1", [])
    run(store, "DropSlice(TOS.xml, conventionalOntologySchema, COS_V1.owl)\nDropTemporalOntologySchema(TOS.xml)")
    assert names(store) == []


def test_a_comment_that_spells_out_a_declaration_still_counts_as_content(store):
    declaration = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2002/07/owl#Ontology>"
    keep(store, "zoo", f':Goat rdfs:comment "not {declaration}" .')
    with pytest.raises(EditError, match="is not empty"):
        run(store, "DropConventionalOntologySchema(zoo)")

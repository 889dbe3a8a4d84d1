import shutil
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ontotrail.core import EditError, LockedError, NotFoundError, ReadError
from ontotrail.core.edit.script import Step, read_script
from ontotrail.core.edit.working_file import edit_working_file, put_in
from ontotrail.core.history.details import Details
from ontotrail.core.history.locks import set_lock
from ontotrail.core.model.terms import local_name
from ontotrail.core.review.notes import rename_answers
from ontotrail.core.syntax.read import read_file
from ontotrail.core.syntax.reading import Syntax
from ontotrail.core.syntax.write import write as write_as
from ontotrail.core.verbs import commit as verbs
from ontotrail.core.verbs.commit import restore
from ontotrail.core.verbs.source import Source
from support import history_files, needs_corpus, ontology, statements, term, write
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
    edited = edit_working_file(store, model, [Step(each.name, each.arguments[1:]) for each in read_script(script, "")])
    assert path.read_bytes() == store.document(outcome.version)
    put_in(store, model, edited.inverse())
    assert path.read_bytes() == original


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("(vii) Step(“a”, Class,\n “subClassOf(“Person”)”)", ("a", "Class", "subClassOf(“Person”)")),
        ('1. Step("a", "f("b", "c")", , unchanged) # why', ("a", 'f("b", "c")', "", "unchanged")),
        (
            r'Step("label \"x, y\"@en", p some (A or B), <http://e.org/a,b>);',
            ('label "x, y"@en', "p some (A or B)", "<http://e.org/a,b>"),
        ),
    ],
)
def test_arguments(text, arguments):
    assert [step.arguments for step in read_script(f"Begin Transaction\n{text}\nCommit\n", "")] == [arguments]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Begin Transaction\nAddClass(a, b)\n", "line 3.*no Commit"),
        ('\nAddClass(a, "b)', "line 2, column 13.*never closed"),
        ("AddClass(a, b", "never closed"),
        ("AddClass(a, b)\nCommit\nAddClass(a, c)", "line 3.*follows Commit"),
        ("AddClass", "expected the arguments"),
        ("# nothing", "no step"),
    ],
)
def test_a_malformed_script_says_where(text, message):
    with pytest.raises(ReadError, match=message):
        read_script(text, "s.txt")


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
    assert rename_answers(store, 1) == {(term("Stone"), term("Rock")): True}


def test_undoing_an_edit_keeps_what_was_typed_since(store, tmp_path):
    keep(store, "zoo", ZOO)
    model, path = store.catalogue.model("zoo"), tmp_path / "zoo.ttl"
    edited = edit_working_file(store, model, [Step("RenameEntity", ("Stone", "Rock"))])
    path.write_text(f"{path.read_text()}:Moss a owl:Class .\n")
    put_in(store, model, edited.inverse())
    assert read_file(path).statements == statements(f"{ZOO} :Moss a owl:Class .")
    with pytest.raises(NotFoundError):
        edit_working_file(store, model, [Step("DeleteEntity", ("Rock",))])


def test_a_locked_entity_stops_a_script_and_an_edit(store):
    set_lock(store, keep(store, "zoo", ZOO), term("Stone"))
    with pytest.raises(LockedError):
        run(store, "DropClass(zoo, Stone)")
    with pytest.raises(LockedError):
        edit_working_file(store, store.catalogue.model("zoo"), [Step("DeleteEntity", ("Stone",))])


def changed_lines(store, source, old, new):
    path = shutil.copyfile(source, store.path.with_name(f"copy{source.suffix}"))
    verbs.commit(Source(store), path, "m", Details())
    edit_working_file(store, store.catalogue.model("m"), [Step("RenameEntity", (old, new))])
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

"""Every way of changing a schema keeps its instances, and the working files of both, in step."""

import pytest

from ontotrail.core import ConsentError, EditError
from ontotrail.core.hooks import Consent
from ontotrail.core.syntax.read import read_file
from support import statements, term, write
from support.editing import HERD, ZOO, keep, linked, newest, run

UNSAVED = ' :g3 a :Goat ; :age "9" .'
LIKES = ":likes a owl:ObjectProperty ; rdfs:domain :Animal ."
HERD_WITHOUT_LIKES = HERD.replace("; :likes :g2", "")


def held(path):
    return read_file(path).statements


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.ttl")}


def test_a_commit_carries_over_and_keeps_unsaved_instances(store, cli, tmp_path):
    linked(store)
    herd = write(tmp_path / "herd.ttl", HERD + UNSAVED)
    said = cli("commit", store.path, write(tmp_path / "zoo.ttl", ZOO.replace("Goat", "Capra")), "--yes").err
    assert newest(store, "herd") == statements(HERD.replace("Goat", "Capra"))
    assert held(herd) == statements((HERD + UNSAVED).replace("Goat", "Capra"))
    assert "together with your unsaved edits" in said


def test_a_committed_patch_carries_over_after_a_yes(store, cli, tmp_path):
    linked(store)
    patch = tmp_path / "next.rdfp"
    smaller = write(tmp_path / "next.ttl", ZOO.replace(LIKES, ""))
    cli("diff", tmp_path / "zoo.ttl", smaller, "--format", "patch", "-o", patch, status=1)
    before = files_in(tmp_path)
    assert "drops “g1: likes: g2”" in cli("commit-patch", store.path, patch, "--model", "zoo", status=1).err
    assert files_in(tmp_path) == before
    cli("commit-patch", store.path, patch, "--model", "zoo", "--yes")
    assert newest(store) == held(tmp_path / "zoo.ttl") == held(smaller)
    assert newest(store, "herd") == held(tmp_path / "herd.ttl") == statements(HERD_WITHOUT_LIKES)


def test_a_restore_carries_the_instances_back(store, cli, tmp_path):
    linked(store)
    run(store, "RenameClass(zoo, Goat, Capra)")
    cli("restore", store.path, "main~1", "--model", "zoo", "--yes")
    assert newest(store) == held(tmp_path / "zoo.ttl") == statements(ZOO)
    assert newest(store, "herd") == held(tmp_path / "herd.ttl") == statements(HERD)


def test_a_merge_warns_of_the_instances_that_it_leaves_behind(store, cli, tmp_path):
    linked(store)
    cli("branch", store.path, "idea", "--model", "zoo")
    cli("switch", store.path, "idea", "--model", "zoo")
    run(store, "RenameClass(zoo, Goat, Capra)")
    cli("switch", store.path, "main", "--model", "zoo")
    run(store, "AddClass(zoo, Cow)")
    merged = cli("merge", store.path, "idea", "--model", "zoo")
    assert "the instances in herd are now behind their schema zoo" in merged.err
    assert "propagate" in merged.err
    assert newest(store, "herd") == statements(HERD)

    herd = write(tmp_path / "herd.ttl", HERD + UNSAVED)
    before = files_in(tmp_path)
    cli("propagate", store.path, "--dry-run")
    assert files_in(tmp_path) == before
    cli("propagate", store.path)
    assert held(herd) == statements((HERD + UNSAVED).replace("Goat", "Capra"))


def test_so_does_a_fast_forward(store, cli):
    linked(store)
    cli("branch", store.path, "idea", "--model", "zoo")
    cli("switch", store.path, "idea", "--model", "zoo")
    run(store, "RenameClass(zoo, Goat, Capra)")
    cli("switch", store.path, "main", "--model", "zoo")
    merged = cli("merge", store.path, "idea", "--model", "zoo")
    assert "was fast-forwarded" in merged.err
    assert "the instances in herd are now behind their schema zoo" in merged.err


def test_a_script_gives_no_warning_of_its_own_saves(store):
    linked(store)
    assert run(store, "RenameClass(zoo, Goat, Capra)", Consent.LEAVE).warnings == []


def test_a_script_on_a_schema_and_its_instances_merges_the_file_once(store, tmp_path):
    linked(store)
    herd = write(tmp_path / "herd.ttl", HERD + UNSAVED)
    script = "RenameEntity(herd, g1, nanny)\nRenameClass(zoo, Goat, Capra)"
    before = files_in(tmp_path)
    assert run(store, script, is_dry_run=True).file_updates == []
    assert files_in(tmp_path) == before
    updates = run(store, script).file_updates
    assert sorted(update.path.name for update in updates) == ["herd.ttl", "zoo.ttl"]
    assert held(herd) == statements((HERD + UNSAVED).replace("Goat", "Capra").replace(":g1", ":nanny"))


def test_a_clash_in_the_file_of_instances_puts_the_file_of_the_schema_back(store, tmp_path):
    linked(store)
    write(tmp_path / "herd.ttl", HERD.replace('"3"', '"4"'))
    before = files_in(tmp_path)
    with pytest.raises(EditError, match=r"herd\.ttl has other changes that clash"):
        run(store, "ChangeDataPropertyRange(zoo, Animal, age, string, integer)", Consent.ANYTHING)
    assert files_in(tmp_path) == before
    assert (newest(store), newest(store, "herd")) == (statements(ZOO), statements(HERD))


def test_missing_working_files_are_written_anew(store, tmp_path):
    linked(store)
    (tmp_path / "zoo.ttl").unlink()
    (tmp_path / "herd.ttl").unlink()
    outcome = run(store, "RenameClass(zoo, Goat, Capra)")
    assert [update.was_missing for update in outcome.file_updates] == [True, True]
    assert (held(tmp_path / "zoo.ttl"), held(tmp_path / "herd.ttl")) == (newest(store), newest(store, "herd"))


def test_a_literal_that_spells_out_a_renamed_term_is_not_counted(store):
    linked(store)
    keep(store, "herd", f'{HERD} :g1 rdfs:comment "a {term("Goat")} indeed" .')
    with pytest.raises(ConsentError, match=":Goat becomes :Capra in 2 statements"):
        run(store, "RenameClass(zoo, Goat, Capra)", Consent.NOTHING)


def temporal_schema(folder, *locations):
    slices = "".join(f'<slice location="{location}" begin="2090-01-01"/>' for location in locations)
    sequence = f"<conventionalOntologySchema><sliceSequence>{slices}</sliceSequence></conventionalOntologySchema>"
    path = folder / "schema.xml"
    path.write_text(f"<temporalOntologySchema>{sequence}</temporalOntologySchema>")
    return path


def test_an_import_moves_the_working_file_and_keeps_a_copy_of_unsaved_edits(store, cli, tmp_path):
    linked(store)
    write(tmp_path / "zoo_V2.ttl", ZOO.replace(LIKES, ""))
    unsaved = write(tmp_path / "zoo.ttl", f"{ZOO} :Moss a owl:Class .").read_bytes()
    before = files_in(tmp_path)
    cli("import-temporal", store.path, temporal_schema(tmp_path, "zoo_V2.ttl", "missing.ttl"), status=2)
    assert files_in(tmp_path) == before

    said = cli("import-temporal", store.path, temporal_schema(tmp_path, "zoo_V2.ttl")).err
    (copy,) = tmp_path.glob("zoo.unsaved-*")
    assert (copy.read_bytes(), held(tmp_path / "zoo.ttl")) == (unsaved, newest(store))
    assert copy.name in said
    assert "the instances in herd are now behind" in said


def test_an_export_replaces_its_own_lists_and_keeps_one_that_was_edited(store, cli, tmp_path):
    linked(store)
    folder = tmp_path / "out"
    cli("export-temporal", store.path, folder, "--model", "zoo")
    run(store, "AddClass(zoo, Cow)")
    assert cli("export-temporal", store.path, folder, "--model", "zoo").err == ""
    (folder / "zooTemporalSchema.xml").write_text("mine")
    assert "is kept as" in cli("export-temporal", store.path, folder, "--model", "zoo").err
    assert [path.read_text() for path in folder.glob("*.unsaved-*")] == ["mine"]


def test_unsaved_changes_to_values_follow_properties_that_swap_names(store, tmp_path):
    linked(store)
    edited = HERD.replace('"3"', '"4"').replace('; :age "young"', "")
    herd = write(tmp_path / "herd.ttl", edited)
    run(store, "RenameEntity(zoo, age, x)\nRenameEntity(zoo, tag, age)\nRenameEntity(zoo, x, tag)")
    assert held(herd) == statements(edited.replace(":age", ":x").replace(":tag", ":age").replace(":x", ":tag"))

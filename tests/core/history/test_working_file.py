"""The working file follows its branch, and nothing that it holds is lost or comes back unasked."""

import json

import pytest

from support import document, term, write

GOAT, PIG, HEN, OWL = (f":{name} a owl:Class .\n" for name in ("Goat", "Pig", "Hen", "Owl"))
ADD_HEN = (
    f"TX .\nA {term('Hen')} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> "
    "<http://www.w3.org/2002/07/owl#Class> .\nTC .\n"
)


class Desk:
    """A repository with the versions v1 (Goat) and v2 (Goat and Pig), and its working file."""

    def __init__(self, cli, folder):
        self._cli = cli
        self.folder = folder
        self.file = folder / "zoo.ttl"
        self("init")
        self.save(GOAT, "--label", "v1")
        self.save(GOAT + PIG, "--label", "v2")

    def __call__(self, command, *words, status=0):
        return self._cli(command, self.folder / "zoo.ontotrail", *words, status=status)

    def save(self, turtle, *words, status=0):
        return self("commit", write(self.file, turtle), *words, status=status)

    def saved(self, ref="main"):
        return self("checkout", ref, "-o", "-").out

    def patch(self, *words):
        (self.folder / "hen.rdfp").write_text(ADD_HEN)
        return self("commit-patch", self.folder / "hen.rdfp", *words)

    def save_on_side(self, turtle):
        self("branch", "side")
        self("switch", "side")
        self.save(turtle)
        self("switch", "main")

    @property
    def copies(self):
        return [path.read_bytes() for path in self.folder.glob("*.unsaved-*")]


@pytest.fixture
def desk(cli, tmp_path):
    return Desk(cli, tmp_path)


def test_it_follows_a_restore(desk):
    assert "now holds the newest version" in desk("restore", "v1").err
    assert desk.file.read_bytes() == document(GOAT)
    assert desk.copies == []


def test_it_follows_a_patch(desk):
    desk.patch()
    assert ":Hen" in desk.saved()
    assert desk.file.read_text() == desk.saved()


def test_it_follows_an_import_of_releases(desk):
    (desk.folder / "releases").mkdir()
    write(desk.folder / "releases" / "3.0.ttl", GOAT + OWL)
    desk("import-folder", desk.folder / "releases")
    assert desk.file.read_bytes() == document(GOAT + OWL)


def test_it_stays_when_another_branch_moves(desk):
    desk.patch("--branch", "side")
    desk("restore", "v1", "--branch", "old")
    assert desk.file.read_bytes() == document(GOAT + PIG)


def test_a_restore_keeps_a_copy_of_unsaved_work_and_says_where(desk):
    write(desk.file, GOAT + PIG + OWL)
    assert "zoo.unsaved-" in desk("restore", "v1").err
    assert desk.copies == [document(GOAT + PIG + OWL)]
    assert desk.file.read_bytes() == document(GOAT)


def test_a_save_that_is_refused_leaves_the_file_and_no_copy(desk):
    write(desk.file, OWL)
    desk("restore", "v1", "--label", "v2", status=2)
    assert (desk.file.read_bytes(), desk.copies) == (document(OWL), [])


def test_a_switch_over_unsaved_work_changes_nothing(desk):
    desk.save_on_side(GOAT + PIG + HEN)
    write(desk.file, OWL)
    assert "holds unsaved work" in desk("switch", "side", status=2).err
    assert "* main" in desk("branch").out
    assert desk.file.read_bytes() == document(OWL)


def test_a_merge_keeps_an_unsaved_return_to_an_older_version(desk):
    desk.save_on_side(GOAT + PIG + HEN)
    write(desk.file, GOAT)
    assert "zoo.unsaved-" in desk("merge", "side").err
    assert desk.copies == [document(GOAT)]


def test_a_missing_file_comes_back_and_its_moved_copy_is_noticed(desk):
    desk.save_on_side(GOAT + PIG + HEN)
    moved = desk.file.rename(desk.folder / "moved.ttl")
    assert "was missing" in desk("merge", "side").err
    assert desk.file.read_bytes() == document(GOAT + PIG + HEN)
    assert "takes back all that" in desk("commit", write(moved, GOAT + PIG + OWL)).err


def test_a_deliberate_return_and_an_ordinary_edit_get_no_warning(desk):
    assert "warning" not in desk.save(GOAT).err
    assert "warning" not in desk.save(GOAT + OWL).err


def test_what_went_to_another_branch_does_not_leak_into_the_current_one(desk):
    desk.save(GOAT + PIG + HEN, "--branch", "trial")
    assert "still holds what it saved on trial" in desk.save(GOAT + PIG + HEN + OWL, status=2).err
    assert ":Hen" not in desk.saved()
    desk.save(GOAT + PIG + HEN + OWL, "--branch", "trial")
    desk("switch", "main")
    assert (desk.file.read_bytes(), desk.copies) == (document(GOAT + PIG), [])


def test_naming_the_current_branch_brings_those_changes_along(desk):
    desk.save(GOAT + PIG + HEN, "--branch", "trial")
    desk.save(GOAT + PIG + HEN + OWL, "--branch", "main")
    assert ":Hen" in desk.saved()


def test_a_file_that_was_written_afresh_may_follow_a_save_to_another_branch(desk):
    desk.save(GOAT + PIG + HEN, "--branch", "trial")
    desk.save(GOAT + PIG + OWL)
    assert ":Owl" in desk.saved()


def test_the_same_edit_may_be_made_on_two_branches(desk):
    desk.save_on_side(GOAT + PIG + HEN)
    desk.save(GOAT + PIG + HEN)
    assert desk.saved() == desk.saved("side")


def test_another_file_that_goes_to_another_branch_does_not_become_the_working_file(desk):
    theirs = write(desk.folder / "theirs.ttl", GOAT + PIG + HEN)
    desk("commit", theirs, "--branch", "side")
    desk.save(GOAT + PIG + OWL)
    desk("merge", "side")
    assert theirs.read_bytes() == document(GOAT + PIG + HEN)
    assert ":Hen" in desk.file.read_text()


def test_the_base_iri_is_kept_until_another_is_given(desk):
    def classes():
        return desk("checkout", "main", "-o", "-", "--syntax", "ntriples").out

    desk.save("<#Goat> a owl:Class .", "--base", "http://example.org/a")
    desk.save("<#Goat> a owl:Class . <#Pig> a owl:Class .")
    assert "<http://example.org/a#Pig>" in classes()
    desk.save("<#Goat> a owl:Class .", "--base", "http://example.org/b")
    assert "<http://example.org/b#Goat>" in classes()
    desk.save("<#Goat> a owl:Class .", "--base", "")
    assert "example.org/b" not in classes()


def test_saving_some_changes_leaves_the_others_in_the_file(desk):
    write(desk.file, GOAT + PIG + HEN + OWL)
    entities = json.loads(desk("status", "--format", "json", status=1).out)["entities"]
    (hen,) = [entity["changes"][0]["id"] for entity in entities if entity["iri"].endswith("Hen")]
    desk("commit", desk.file, "--only", hen)
    assert ":Hen" in desk.saved()
    assert ":Owl" not in desk.saved()
    assert (desk.file.read_bytes(), desk.copies) == (document(GOAT + PIG + HEN + OWL), [])


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Asia/Tokyo"])
@pytest.mark.parametrize("moment", ["2030-03-05T03:00Z", "2030-03-05T22:00Z"])
def test_the_date_in_the_log_finds_that_version_in_any_zone(desk, local_zone, zone, moment):
    local_zone(zone)
    desk.save(HEN, "--valid-from", moment, "-m", "Hen")
    assert "2030-03-05" in desk("log").out.splitlines()[0]
    assert ":Hen" in desk.saved("@2030-03-05")


@pytest.mark.parametrize("between", ["apply", "rename", "patch"])
def test_a_leak_is_still_noticed_after_other_work(desk, between):
    desk.save(GOAT + PIG + OWL, "--branch", "trial")
    write(desk.file, GOAT + PIG + OWL + ":Ram a owl:Class .\n")
    if between == "apply":
        (desk.folder / "script.txt").write_text("AddClass(zoo, Cow)")
        desk("apply", desk.folder / "script.txt")
    elif between == "rename":
        desk("branch", "trial", "--rename", "owls")
    else:
        desk.patch("--branch", "trial")
    said = desk("commit", desk.file, status=2).err
    assert f"saved on {'owls' if between == 'rename' else 'trial'}" in said


def test_a_switch_to_the_current_branch_loads_it_or_says_why_not(desk):
    desk.file.unlink()
    desk("switch", "main")
    assert desk.file.read_bytes() == document(GOAT + PIG)
    write(desk.file, GOAT + PIG + OWL)
    desk("switch", "main")
    desk("commit", desk.file, "--branch", "trial")
    write(desk.file, GOAT + PIG + OWL + HEN)
    assert "holds unsaved work" in desk("switch", "main", status=2).err


def test_a_script_does_not_take_an_older_version_in_the_file_for_unsaved_edits(desk):
    desk("checkout", "v1", "-o", desk.file)
    (desk.folder / "script.txt").write_text("AddClass(zoo, Cow)")
    desk("apply", desk.folder / "script.txt")
    assert (desk.file.read_text(), desk.copies) == (desk.saved(), [document(GOAT)])


def test_a_change_of_the_files_syntax_is_announced(desk):
    desk("checkout", "main", "-o", desk.folder / "zoo.ofn", "--syntax", "ofn", "--track")
    desk("commit", desk.folder / "zoo.ofn")
    assert "It is in Turtle now" in desk("restore", "v1").err


def test_a_checkout_can_give_a_model_its_working_file(desk):
    other = desk.folder / "other.ttl"
    desk("checkout", "main", "-o", other, "--track")
    write(other, GOAT)
    assert "Pig" in desk("status", status=1).out

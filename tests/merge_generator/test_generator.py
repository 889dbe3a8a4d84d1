"""A short run of the generator, and proof that its judge can fail."""

from collections import Counter

import pytest

from merge_generator import facts as f
from merge_generator.__main__ import main, report
from merge_generator.cases import EDITS, Case, Edit, make_case
from merge_generator.judge import Judge
from merge_generator.ontologies import OWN, load_ontology
from merge_generator.reader import read_facts
from merge_generator.trial import try_case
from merge_generator.writers import SYNTAXES
from ontotrail.core import Conflict, Merged, merge_files

ORCHARD = "http://example.org/orchard#"


def orchard_case(ours, theirs):
    """Each edit is written as its name and a local name, such as "rename Plum"."""
    base = load_ontology(OWN["orchard"]).facts
    return Case(0, "orchard", "turtle", base, our_edits=(edit_of(ours, 0),), their_edits=(edit_of(theirs, 1),))


def edit_of(text, seed):
    name, local_name = text.split()
    return Edit(name, ORCHARD + local_name, seed)


def keep_ours(base, ours, theirs, choices=None):
    return Merged((), document=ours.read_bytes())


def merge_as_sets(*paths, choices=None):
    base, ours, theirs = map(read_facts, paths)
    merged = {
        fact: notes for fact, notes in (ours | theirs).items() if fact not in base or fact in ours.keys() & theirs
    }
    # The writer wants each entity declared.
    for fact in list(merged):
        for thing in f.things_in(fact) - f.kinds_in(merged).keys():
            merged[f.Fact(thing, f.TYPE, f.CLASS)] = f.NO_NOTES
    return Merged((), document=SYNTAXES["turtle"].write(merged, ORCHARD).encode())


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_no_generated_merge_goes_wrong(syntax, tmp_path):
    start = 1000 * list(SYNTAXES).index(syntax)
    verdicts = []
    for seed in range(start, start + 24):
        case = make_case(seed, OWN, syntax)
        verdict = try_case(case, tmp_path)
        assert not verdict.faults, report(case, verdict)
        verdicts.append(verdict)
    # A merge that always asked would never be wrong.
    assert sum(bool(verdict.needless) for verdict in verdicts) <= 4
    assert sum(not verdict.conflicts for verdict in verdicts) >= 5


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_each_file_says_what_its_editor_meant(syntax, tmp_path):
    for seed in range(12):
        case = make_case(seed, OWN, syntax)
        _, *paths = case.write(tmp_path)
        for path, editor in zip(paths, case.editors(), strict=True):
            assert read_facts(path) == editor.written_facts(), str(case)


def test_a_seed_always_gives_the_same_case_and_every_edit_is_made():
    cases = [make_case(seed, OWN) for seed in range(150)]
    assert cases[:10] == [make_case(seed, OWN) for seed in range(10)]
    names = set()
    for case in cases:
        names.update(edit.name for edit in case.our_edits + case.their_edits)
    assert names == set(EDITS)


@pytest.mark.parametrize(("merge", "least"), [(keep_ours, 36), (merge_as_sets, 15)])
def test_a_naive_merge_is_caught(merge, least, tmp_path):
    verdicts = [try_case(make_case(seed, OWN, "turtle"), tmp_path, merge) for seed in range(40)]
    assert not any(verdict.crashes for verdict in verdicts)
    assert sum(bool(verdict.silent) for verdict in verdicts) >= least


@pytest.mark.parametrize(
    ("ours", "theirs", "kinds"),
    [
        ("relabel Plum", "relabel Pear", []),
        ("rename Plum", "relabel Plum", ["lost", "unwanted"]),
        ("relabel Plum", "relabel Plum", ["unreported (reworded and reworded)", "unreported (two values of label)"]),
        ("delete Plum", "new_term Plum", ["unreported (deleted and used)"]),
        ("rename Plum", "rename Plum", ["unreported (renamed in two ways)"]),
        ("move Quince", "move Quince", ["unreported (moved and moved)"]),
    ],
)
def test_the_judge_says_what_a_merge_of_sets_gets_wrong(ours, theirs, kinds, tmp_path):
    verdict = try_case(orchard_case(ours, theirs), tmp_path, merge_as_sets)
    assert sorted(set(verdict.kinds())) == kinds


def test_an_edit_that_lands_on_another_entity_is_caught(tmp_path):
    def merge_and_misplace(*paths):
        merged = merge_files(*paths)
        assert b"subClassOf :Cherry" in merged.document
        return Merged((), document=merged.document.replace(b"subClassOf :Cherry", b"subClassOf :Pear"))

    verdict = try_case(orchard_case("relabel Tree", "new_term Cherry"), tmp_path, merge_and_misplace)
    assert set(verdict.kinds()) == {"lost", "unwanted"}


def test_a_conflict_about_something_else_is_needless_and_excuses_nothing(tmp_path):
    def ask_about_stones(base, ours, theirs):
        return Merged((Conflict("1", "both-changed", ORCHARD + "Stone", ""),), document=ours.read_bytes())

    verdict = try_case(orchard_case("relabel Plum", "relabel Pear"), tmp_path, ask_about_stones)
    assert set(verdict.kinds()) == {"lost", "unwanted", "needless both-changed"}


def test_a_choice_that_is_ignored_is_caught(tmp_path):
    def always_take_ours(*paths, choices=None):
        return merge_files(*paths, choices=dict.fromkeys(choices or (), "ours"))

    verdict = try_case(orchard_case("relabel Plum", "relabel Plum"), tmp_path, always_take_ours)
    assert Counter(verdict.kinds()) == {"taking theirs: chosen side's fact lost": 1}


def test_the_command_counts_merges_without_a_corpus(tmp_path, capsys):
    assert main(["--count", "3", "--syntax", "obo", "--corpus", str(tmp_path / "missing")]) == 0
    assert "     3  merges\n" in capsys.readouterr().out


def test_the_editors_say_that_a_new_term_follows_its_namespace():
    ours, theirs = orchard_case("move_namespace Plum", "new_term Plum").editors()
    (new,) = (iri for thing, iri in theirs.iris.items() if thing not in ours.iris)
    question = Conflict("1", "possible-rename", new, f"is <{ours.moved(new)}> in ours a rename of <{new}>?")
    assert Judge(ours, theirs).true_answer(question) == "rename"

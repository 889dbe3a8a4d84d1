"""Conflicts through real git, which is the oracle for markers, rebases, rerere and criss-cross merges."""

import re

import pytest

from ontotrail.core.errors import ConversionError
from ontotrail.core.merge.files import FileMerge
from ontotrail.core.merge.text.markers import Flag, MarkerStyle, with_markers
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from ontotrail.core.verbs.merge_driver import run_merge_driver
from ontotrail.core.verbs.merge_files import MergeFiles, merge_files, parse_request
from support import document, ontology, statements
from support.git import Checkout, needs_git

pytestmark = needs_git
BASE = "\n\n".join(f':C{number} a owl:Class ;\n    rdfs:label "c{number}" .' for number in range(5))
OURS, THEIRS = BASE.replace("c1", "mine"), BASE.replace("c1", "yours")
HEN, OAT = '\n\n:Hen rdfs:label "hen" .', '\n\n:Oat rdfs:label "oat" .'
REGION = re.compile(rb"^<{7} .*?\n(.*?)(?:^\|{7} .*?\n(.*?))?^={7}\n(.*?)^>{7} .*?\n", re.MULTILINE | re.DOTALL)


def keeping(side, data):
    group = ("ours", "base", "theirs").index(side) + 1
    return REGION.sub(lambda match: match[group], data)


def without_labels(data):
    return re.sub(rb"(?m)^([<|>]{3,}) .*", rb"\1", data)


def set_up_as_the_first_release_did(git):
    command = git("config", "merge.ontotrail.driver").partition("git-merge-driver")[0]
    git("config", "merge.ontotrail.driver", f"{command}git-merge-driver -- %O %A %B %P")


@pytest.fixture
def git(cli, tmp_path):
    checkout = Checkout(tmp_path / "checkout")
    checkout.commit(BASE)
    cli("git-setup", checkout.folder)
    return checkout


def diverge(git, ours, theirs):
    git("switch", "--create", "side")
    git.commit(theirs)
    git("switch", "main")
    git.commit(ours)


def held(git):
    return (git.folder / "zoo.ttl").read_bytes()


@pytest.mark.parametrize(("style", "size", "is_old"), [("merge", 7, False), ("diff3", 12, False), ("zdiff3", 9, True)])
def test_the_markers_are_those_of_plain_git(cli, git, style, size, is_old):
    if is_old:
        set_up_as_the_first_release_did(git)
    (git.folder / ".gitattributes").write_text(f"*.ttl conflict-marker-size={size}\n")
    git.commit(BASE)
    diverge(git, OURS, THEIRS)
    git("-c", f"merge.conflictStyle={style}", "merge", "side", status=1)
    marked = held(git)
    git("merge", "--abort")
    cli("git-setup", git.folder, "--undo")
    git("-c", f"merge.conflictStyle={style}", "merge", "side", status=1)
    assert without_labels(marked) == without_labels(held(git))


@pytest.mark.parametrize("command", ["merge", "rebase", "cherry-pick"])
def test_only_what_conflicts_is_marked(git, command):
    diverge(git, OURS + HEN, THEIRS + OAT)
    git(command, "side", status=1)
    assert len(REGION.findall(held(git))) == 1
    sides = [read(keeping(side, held(git)), "").statements for side in ("ours", "theirs")]
    if command == "rebase":
        sides.reverse()
    assert sides == [statements(OURS + HEN + OAT), statements(THEIRS + HEN + OAT)]


def test_rerere_settles_a_conflict_as_it_was_settled_before(git):
    git("config", "rerere.enabled", "true")
    diverge(git, OURS, THEIRS)
    git("merge", "side", status=1)
    assert git("rerere", "remaining") == "zoo.ttl\n"
    git.commit(BASE.replace("c1", "agreed"))
    git("reset", "--hard", "HEAD~")
    git("merge", "side", status=1)
    assert held(git) == document(BASE.replace("c1", "agreed"))


WITHOUT_C4 = BASE[: BASE.index("\n\n:C4")]
WITH_CHICK = BASE + "\n\n:Chick rdfs:subClassOf :C4 ."


def criss_cross(git, ours, theirs, settled_on_main, settled_on_side):
    diverge(git, ours, theirs)
    git("tag", "ours", "main")
    git("tag", "theirs", "side")
    for branch, other, settled in (("side", "ours", settled_on_side), ("main", "theirs", settled_on_main)):
        git("switch", branch)
        git("merge", "--strategy", "ours", "--no-commit", other)
        git.commit(settled)


@pytest.mark.parametrize(
    ("ours", "theirs", "settled_on_main"),
    [(OURS, THEIRS, OURS), (OURS, THEIRS, BASE), (WITHOUT_C4, WITH_CHICK, WITHOUT_C4)],
    ids=["two labels", "the old label", "removed but used"],
)
def test_a_dispute_that_was_settled_in_two_ways_comes_up_again(git, ours, theirs, settled_on_main):
    set_up_as_the_first_release_did(git)
    criss_cross(git, ours, theirs, settled_on_main, theirs)
    assert "both-changed" in git("merge", "side", status=1)
    assert read(keeping("ours", held(git)), "").statements == statements(settled_on_main)
    assert read(keeping("theirs", held(git)), "").statements == statements(theirs)


def test_after_a_dispute_that_was_settled_alike_the_rest_merges_by_statements(git):
    criss_cross(git, OURS, THEIRS, OURS + HEN, OURS + OAT)
    assert "both-changed" not in git("merge", "side", "--no-edit")
    assert held(git) == document(OURS + HEN + OAT)


def test_the_mergetool_replaces_the_markers_and_keeps_a_copy_only_of_work(git, tmp_path):
    git("config", "merge.conflictStyle", "diff3")
    diverge(git, OURS, THEIRS)
    git("merge", "side", status=1)
    marked = held(git)
    paths = [tmp_path / f"stage{stage}.ttl" for stage in (1, 2, 3)]
    for stage, path in enumerate(paths, 1):
        path.write_text(git("show", f":{stage}:zoo.ttl"))
    files = MergeFiles(*paths, git.folder / "zoo.ttl", is_from_git=True)
    assert merge_files(files, [parse_request("all", "theirs")]).notes == []
    assert held(git) == document(THEIRS)
    files.output.write_bytes(marked.replace(b"mine", b"my own"))
    assert "is kept as" in merge_files(files, [parse_request("all", "theirs")]).notes[0]


TERMS = """<http://purl.obolibrary.org/obo/z.owl> a owl:Ontology .
obo:Z_1 a owl:Class ; rdfs:label "ant" . obo:Z_2 a owl:Class ; rdfs:label "bee" ; rdfs:subClassOf obo:Z_1 .
obo:Z_3 a owl:Class ; rdfs:label "cod" ."""


@pytest.mark.parametrize("syntax", Syntax)
def test_each_side_of_the_markers_is_a_document_with_that_choice(tmp_path, syntax):
    new = 'obo:Z_4 a owl:Class ; rdfs:label "{}" .'.format
    texts = {
        "base": TERMS,
        "ours": TERMS.replace("ant", "emmet") + new("doe"),
        "theirs": TERMS.replace("ant", "pismire").replace("cod", "ling") + new("eel"),
    }
    for name, text in texts.items():
        (tmp_path / name).write_bytes(write(ontology(text), syntax).data)
    merging = FileMerge(tuple(tmp_path / name for name in texts))
    marked = merging.marked_document({}, MarkerStyle(conflict_style="diff3")).data
    assert not any(b"ling" in b"".join(region) for region in REGION.findall(marked))
    for side, text in texts.items():
        expected = write(ontology(text.replace("cod", "ling")), syntax).data
        assert read(keeping(side, marked), "").statements == read(expected, "").statements


def test_a_merge_that_fails_does_not_leave_ours_unmarked(tmp_path, monkeypatch):
    def fail(*_):
        raise ConversionError("the syntax cannot carry this")

    monkeypatch.setattr(FileMerge, "document", fail)
    paths = [tmp_path / name for name in ("base", "ours", "theirs")]
    for path, text in zip(paths, (BASE, OURS, BASE + OAT), strict=True):
        path.write_bytes(document(text))
    assert not run_merge_driver(MergeFiles(*paths, tmp_path / "zoo.ttl"), marker_size=7).is_clean
    assert keeping("theirs", paths[1].read_bytes()) == document(BASE + OAT)


def test_a_conflict_whose_sides_read_alike_is_marked_too():
    data = document(BASE)
    marked = with_markers(data, data, None, [Flag(b"C3", "why")], MarkerStyle())
    assert b"<<<<<<< ours (why)\n:C3 a owl:Class ;\n=======\n:C3 a owl:Class ;\n>>>>>>> theirs\n" in marked
    assert keeping("theirs", marked) == data


@pytest.mark.parametrize("size", [4, 7, 20])
def test_a_file_with_markers_is_refused_with_the_line_and_the_way_on(cli, tmp_path, size):
    ours, theirs = (f"format-version: 1.2\n\n[Term]\nid: Z:1\nname: {name}\n".encode() for name in ("ant", "bee"))
    (tmp_path / "z.obo").write_bytes(with_markers(ours, theirs, None, [], MarkerStyle(size)))
    said = cli("problems", tmp_path / "z.obo", status=2).err
    assert "line 5" in said
    assert "git mergetool --tool ontotrail" in said

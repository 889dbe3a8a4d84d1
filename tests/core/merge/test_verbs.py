import pytest

from ontotrail.core.errors import CheckError, OntotrailError, ReadError
from ontotrail.core.history.reindex import index_version
from ontotrail.core.reasoning.limits import Limits
from ontotrail.core.verbs.merge import MergeOptions, Outcome, merge, merge_under_way, parse_request, resolve
from ontotrail.core.verbs.merge_files import MergeFiles, merge_files
from support import commit, document, term, write

BASE = ':Goat a owl:Class ; rdfs:label "goat" ; owl:disjointWith :Pig .\n:Pig a owl:Class .'
HEN = "\n:Hen a owl:Class ."
OAT = "\n:Oat a owl:Class ."
CHIMERA = "\n:Chimera a owl:Class ; rdfs:subClassOf :Goat, :Pig ."


def taking(word):
    return MergeOptions(requests=[parse_request("all", word)])


def newest(source):
    return source.newest(source.model())


@pytest.fixture
def root(store):
    return commit(store, BASE)


def test_a_fast_forward_sets_the_label_and_one_undo_takes_both_back(source, store, root):
    theirs = commit(store, BASE + HEN, branch="side")
    result = merge(source, theirs, options=MergeOptions(label="spring"))
    assert (result.outcome, result.version.label, result.warnings) == (Outcome.FAST_FORWARD, "spring", [])
    store.operations.undo()
    assert (newest(source), source.version("side").label) == (root, None)


def test_a_fast_forward_says_what_it_could_not_use(source, store, root):
    theirs = commit(store, BASE + HEN, branch="side", label="winter")
    result = merge(source, theirs, options=MergeOptions(message="Hens", label="spring", author="someone"))
    assert result.version.label == "winter"
    assert result.warnings == [
        "no new version was made, so the message and author went unused",
        "the version is labelled winter already, so it was not labelled spring",
    ]


def test_a_checked_fast_forward_refuses_only_a_new_fault(source, store, root):
    theirs = commit(store, BASE + CHIMERA, branch="side")
    with pytest.raises(CheckError, match="Chimera"):
        merge(source, theirs, options=MergeOptions(check=True))
    assert newest(source) == root

    merge(source, theirs)
    later = commit(store, BASE + CHIMERA + HEN, branch="side")
    assert merge(source, later, options=MergeOptions(check=True)).outcome is Outcome.FAST_FORWARD


@pytest.mark.parametrize(
    "options",
    [
        MergeOptions(check=True, limits=Limits(seconds=0)),
        MergeOptions(label="side"),
        MergeOptions(requests=[parse_request("f00", "ours")]),
    ],
)
def test_a_merge_that_is_refused_leaves_nothing_under_way(source, store, root, options):
    theirs = commit(store, BASE + HEN, branch="side")
    ours = commit(store, BASE + OAT)
    with pytest.raises(OntotrailError):
        merge(source, theirs, options=options)
    assert (newest(source), merge_under_way(source, source.model())) == (ours, None)


@pytest.fixture
def half_an_edit(source, store, root, monkeypatch):
    """A version on `side` whose document cannot be read, as a pull can bring."""
    data = document(BASE + "\n:Goose a owl:Class")
    add_document = store.documents.add
    with monkeypatch.context() as patch:
        patch.setattr(store.documents, "add", lambda _, similar: add_document(data, similar))
        theirs = commit(store, BASE + HEN, branch="side")
    with store.database.writing():
        index_version(store, theirs, ReadError("it ends too soon"), [])
    store.forget()
    return theirs


@pytest.mark.parametrize("side", ["ours", "theirs"])
def test_a_side_that_cannot_be_read_is_one_conflict_that_a_whole_document_settles(source, store, half_an_edit, side):
    sides = {"ours": commit(store, BASE + OAT), "theirs": half_an_edit}
    (conflict,) = merge(source, half_an_edit).conflicts.entries
    assert conflict.kind == "unreadable"
    with pytest.raises(OntotrailError, match="take ours or theirs"):
        resolve(source, source.model(), taking("both"))

    result = resolve(source, source.model(), taking(side))
    assert result.version.parents == (sides["ours"].id, half_an_edit.id)
    assert store.document(result.version) == store.document(sides[side])
    assert store.is_unreadable(result.version) == (side == "theirs")
    assert "has none of the changes" in result.warnings[-1]


@pytest.fixture
def paths(tmp_path):
    texts = {"base": BASE, "ours": BASE.replace("goat", "nanny"), "theirs": BASE.replace("goat", "billy")}
    return [write(tmp_path / f"{name}.ttl", text) for name, text in texts.items()]


def test_merging_files_keeps_a_copy_of_any_work_but_ours_and_its_own_result(paths, tmp_path):
    output = write(tmp_path / "notes.ttl", HEN)
    assert "is kept as" in merge_files(MergeFiles(*paths, output)).notes[-1]
    merge_files(MergeFiles(*paths, output), [parse_request("all", "theirs")])
    merge_files(MergeFiles(*paths, paths[1]))
    assert [copy.read_bytes() for copy in tmp_path.glob("*.unsaved-*")] == [document(HEN)]


def test_the_mergetool_replaces_what_the_driver_wrote_without_a_copy(paths, tmp_path):
    output = tmp_path / "zoo.ttl"
    output.write_bytes(merge_files(MergeFiles(*paths)).data)
    merged = merge_files(MergeFiles(*paths, output, is_from_git=True), [parse_request("all", "theirs")])
    assert (merged.notes, output.read_bytes()) == ([], paths[2].read_bytes())


def test_an_iri_inside_a_literal_is_no_use_of_it(tmp_path):
    """Ours drops the declaration, and only its comment spells the IRI. Theirs uses the class, which is a conflict."""
    comment = f'\n:Pig rdfs:comment "see {term("Hen")} too" .'
    texts = {"base": BASE + HEN, "ours": BASE + comment, "theirs": f"{BASE}{HEN}\n:Chick rdfs:subClassOf :Hen ."}
    paths = [write(tmp_path / f"{name}.ttl", text) for name, text in texts.items()]
    (conflict,) = merge_files(MergeFiles(*paths)).conflicts.entries
    assert conflict.kind == "removed-but-used"

"""A migration acts on nothing doubtful, and replaces nothing that it reads."""

from pathlib import Path

import pyoxigraph as ox
import pytest

from ontotrail import core
from ontotrail.core.errors import OntotrailError
from support import write
from support.git import Checkout, needs_git
from support.upgrading import NEW, OLD, obsolete, release, releases

ZOO = "http://example.org/zoo#"
TERMS = ":A a owl:Class . :B a owl:Class . :C a owl:Class . :p a owl:ObjectProperty . "
REPLACED_BY = "<http://purl.org/dc/terms/isReplacedBy>"


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    releases(tmp_path)


def retiring(replacement):
    new = f"{TERMS} :A owl:deprecated true ; {REPLACED_BY} {replacement} ."
    return write(Path("old.ttl"), TERMS), write(Path("new.ttl"), new)


@pytest.mark.parametrize(
    ("stated", "candidate"),
    [
        (":B, [ owl:unionOf ( :B :C ) ]", f"{ZOO}B"),
        (':B, "or C, for young animals"', f"{ZOO}B"),
        ('"https://example.org/issues/12"', "https://example.org/issues/12"),
        (":p", f"{ZOO}p"),
    ],
)
def test_a_doubtful_replacement_waits_to_be_confirmed(stated, candidate):
    pair, data = retiring(stated), write(Path("data.ttl"), ":i a :A .")
    assert core.migrate(*pair, data).left == {f"{ZOO}A": [candidate]}
    assert core.migrate(*pair, data, renames={f"{ZOO}A": candidate}).replaced == {f"{ZOO}A": candidate}
    assert "?old" not in core.compare(*pair).report("sparql")


@pytest.mark.parametrize("stated", [f'"{ZOO}B"', ':B, ""', "<https://example.org/other#B>"])
def test_a_plain_replacement_is_made(stated):
    assert core.migrate(*retiring(stated), write(Path("data.ttl"), ":i a :A .")).replaced


@pytest.mark.parametrize(
    "said", [":A a owl:DeprecatedClass .", ':A skos:prefLabel "old" .', f":A {REPLACED_BY} :B .", ':A rdfs:label "a" .']
)
def test_the_update_passes_no_description_to_the_replacement(said):
    store = ox.Store()
    store.load(path=write(Path("data.ttl"), f"{said} :i a :A ."))
    store.update(core.compare(*retiring(":B")).report("sparql"))
    assert {quad.subject.value for quad in store} == {f"{ZOO}A", f"{ZOO}i"}
    assert store.query(f"ASK {{ <{ZOO}i> a <{ZOO}B> }}")


@pytest.mark.parametrize("options", [(), ("--column", "term")])
def test_rows_between_stray_quotes_need_a_person(cli, options):
    Path("herd.tsv").write_text('term\tnote\nFARM:2\t"open\nFARM:3\tb\nFARM:7\tpipe of 5"\n')
    text = cli("migrate", "old.obo", "new.obo", "herd.tsv", *options, status=1).out
    assert "look like rows, whose ids were not read: herd.tsv, line 2" in text
    Path("herd.tsv").write_text('term\tnote\nFARM:2\t"A note\non FARM:3"\n')
    cli("migrate", "old.obo", "new.obo", "herd.tsv", *options)


@pytest.mark.parametrize(
    "words",
    [
        ("--export", "herd.tsv", "-o", "out.tsv"),
        ("--candidates", "herd.tsv"),
        ("-o", "new.obo"),
        ("-o", "old.obo"),
        ("--renames", "choices.tsv", "--candidates", "choices.tsv"),
    ],
)
def test_no_output_replaces_an_input(cli, words):
    Path("herd.tsv").write_text("term\nFARM:3\n")
    Path("choices.tsv").write_text("FARM:4\tFARM:5\n")
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    assert "reads this file" in cli("migrate", "old.obo", "new.obo", "herd.tsv", *words, status=2).err
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before
    with pytest.raises(OntotrailError, match="reads this file"):
        core.migrate("old.obo", "new.obo", "herd.tsv", output="new.obo")


@needs_git
def test_a_checkout_is_followed_through_the_commits_between(cli):
    git = Checkout(Path("farm").resolve())
    for terms in (OLD, NEW, NEW | {3: None, 2: obsolete("pig", "replaced_by: FARM:30")}):
        release(Path("farm/farm.obo"), terms)
        git("add", ".")
        git("commit", "-m", "Release")
    Path("herd.csv").write_text("name,term\nBabe,FARM:3\n")
    text = cli("migrate", "HEAD~2", "HEAD", "herd.csv", "--repo", "farm", "-o", "out.csv").out
    assert "by way of FARM:2" in text
    assert Path("out.csv").read_text() == "name,term\nBabe,FARM:30\n"


def test_a_folder_is_migrated_as_a_whole(cli):
    release(Path("new.obo"), NEW | {6: obsolete("duck", "replaced_by: FARM:5")})
    context = release(Path("mine/imports/farm.obo"), OLD).read_bytes()
    Path("mine/ontotrail.toml").write_text('context = ["imports/**"]\n')
    pigs = write(Path("mine/pigs.ttl"), ":Boar rdfs:subClassOf obo:FARM_3, obo:FARM_6 .").read_text()
    labels = write(Path("mine/labels.ttl"), 'obo:FARM_6 rdfs:label "duck" .').read_text()
    for output in ("out", "mine"):
        text = cli("migrate", "old.obo", "new.obo", "mine", "-o", output, status=1).out
        assert "in pigs.ttl, line" in text
        assert Path(output, "pigs.ttl").read_text() == pigs.replace("FARM_3", "FARM_2")
        assert Path(output, "labels.ttl").read_text() == labels
        assert Path(output, "imports/farm.obo").read_bytes() == context
    assert pigs in [path.read_text() for path in Path("mine").glob("pigs*")]
    assert not core.migrate("old.obo", "new.obo", "mine").replaced
    for output in ("mine/pigs.ttl", "herd.csv", "-"):
        Path("herd.csv").write_text("FARM:3\n")
        cli("migrate", "old.obo", "new.obo", "mine", "-o", output, status=2)

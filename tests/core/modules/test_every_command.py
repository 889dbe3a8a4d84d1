"""Every command and API method, with a folder in place of a file and a repository of folder versions."""

import json
import re
import shlex
import shutil
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest
import rdflib

from ontotrail import core
from ontotrail.core.cli.main import _COMMANDS_BY_MODULE
from ontotrail.core.server.guard import Settings
from ontotrail.core.server.server import Server
from ontotrail.core.syntax.read import read, read_file
from support.modular import FILES, module, write_files

STOCK = "more/stock.ttl"
FARM = "http://example.org/farm"
# Each file is sound by itself.
CLASH = FILES | {
    "animals.ttl": FILES["animals.ttl"] + ":Pig owl:disjointWith :Fish .\n",
    STOCK: FILES[STOCK] + ":Piglet rdfs:subClassOf :Fish .\n",
}
BROKEN = FILES | {STOCK: FILES[STOCK] + ":Oops a [ .\n"}
PATCH = f'TX .\nA <{FARM}#Barn> <http://www.w3.org/2000/01/rdf-schema#comment> "roomy" .\nTC .\n'
QUERY = "SELECT ?label { :Piglet rdfs:subClassOf/rdfs:label ?label }"
INSERT = "[] q:insert :Shed . :Shed a owl:Class ; rdfs:subClassOf :Barn ."
SIDE_FILES = {
    "patch.rdfp": PATCH,
    "query.rq": QUERY,
    "script.txt": 'RenameEntity("farm", Pig, Hog)',
    "herd/a.ttl": module("a", ":babe a :Piglet ."),
    "herd/b.ttl": module("b", ":nemo a :Fish ."),
    "about.ttl": '<> <http://purl.org/dc/terms/title> "Farm" .',
    "rates.csv": "service,category,cost\nshed-2,Barn,4\n",
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    """Versions v1 (sound), v2 (broken), v3 (incoherent) and v4 (sound), and a folder for each of these states."""
    top = write_files(tmp_path_factory.mktemp("sweep"), SIDE_FILES)
    with core.Repository.create(top / "r.ontotrail") as repository:
        for number, files in enumerate((FILES, BROKEN, CLASH, FILES), 1):
            folder = write_files(top / "first", files)
            repository.commit(
                folder, label=f"v{number}", model="farm", valid_from=f"202{number}-01-01", allow_broken=True
            )
    write_files(top / "clash", CLASH)
    write_files(top / "broken", BROKEN)
    return top


@pytest.fixture
def desk(template, tmp_path, monkeypatch):
    shutil.copytree(template, tmp_path / "desk")
    monkeypatch.chdir(tmp_path / "desk")
    with core.Repository.open("r.ontotrail") as repository:
        repository.checkout("v4", "farm", track=True)
    return tmp_path / "desk"


# Each story is a row of commands, with the status of each and some words that it must print.
LINKED = [("commit R herd --model herd", 0, ""), ("link R herd farm", 0, "")]
STORIES = {
    "compare": [
        ("diff farm clash", 1, "animals.ttl"),
        ("diff farm broken", 2, "stock.ttl, line"),
        ("status R", 0, ""),
        ("diff farm clash --used-by herd", 1, "a.ttl, line"),
        ("migrate farm clash herd/a.ttl", 0, "1 current"),
        ("migrate farm broken herd/a.ttl", 2, "stock.ttl, line"),
        ("sources farm", 0, STOCK),
        ("log R", 0, "v3"),
        ("history R Piglet", 0, "v3"),
        ("blame R Pig", 0, "cochon"),
        ("search R cochon", 0, "Pig"),
        ("review R v1 v3 --tick Piglet", 1, ""),
        ("renames R", 0, ""),
        ("intervals R Piglet", 0, "fish"),
        ("constraints R", 0, ""),
    ],
    "documents": [
        ("convert farm -o all.ofn", 0, f"header of {STOCK} alone"),
        ("convert broken -o no.ttl", 2, "stock.ttl, line"),
        ("convert broken -o some.ttl --lossy", 0, f"left out: {STOCK}"),
        ("checkout R v1 -o -", 0, "cochon"),
        ("checkout R v1 -o - --syntax manchester", 0, "piglet"),
        ("checkout R v2 -o -", 2, "stock.ttl, line"),
        ("problems broken", 1, "stock.ttl, line"),
        ("problems v2 --repo R", 1, "stock.ttl, line"),
        ("imports farm", 0, ""),
        ("imports v1 --repo R", 0, ""),
        ("tag farm -o tagged.xml", 0, ""),
        ("extract tagged.xml -o -", 0, "cochon"),
        ("tag broken -o no.xml", 2, "stock.ttl, line"),
    ],
    "patches": [
        ("patch farm patch.rdfp -o patched", 0, ""),
        ("diff farm patched", 1, "roomy"),
        ("patch farm patch.rdfp -o -", 2, "must name a folder"),
        ("commit-patch R patch.rdfp", 0, "1 statement added"),
        ("diff farm patched", 0, ""),
        ("restore R v1", 0, ""),
        ("patch farm patch.rdfp -o farm", 0, ""),
        ("status R", 1, "roomy"),
        ("revert R 0123456789", 2, "no change here"),
    ],
    "queries": [
        ("query R query.rq", 0, "cochon"),
        ("query R query.rq --at v2", 0, f"In v2, {STOCK}, line"),
        ("query R query.rq --across", 0, f"In v2, {STOCK}, line"),
        ("queries R", 0, ""),
    ],
    "locks": [
        ("lock R Piglet", 0, ""),
        ("commit R clash --model farm", 1, "locked"),
        ("unlock R Piglet", 0, ""),
        ("commit R clash --model farm", 0, ""),
    ],
    "history documents": [
        ("export-history R -o h.trig", 0, f"In v2, {STOCK}, line"),
        ("extract h.trig v3 -o -", 0, "disjointWith"),
        ("init copy.ontotrail", 0, ""),
        ("import-history copy.ontotrail h.trig", 0, ""),
        ("blame copy.ontotrail Pig", 0, "cochon"),
        ("import-history R h.trig", 0, ""),
        ("status R", 0, ""),
    ],
    "instances": [
        *LINKED,
        ("apply R script.txt", 0, ""),
        ("propagate R", 0, ""),
        ("view-under R main --model herd -o -", 0, "nemo"),
        ("validate-schema R --model farm", 0, "Valid"),
        ("validate-instances R --model herd", 0, "Valid"),
        ("annotations R --model farm", 0, ""),
        ("representation R --model herd -o r.xsd", 0, ""),
        ("squash R --model herd -o s.xml", 0, ""),
        ("unsquash s.xml slices", 0, ""),
        ("export-temporal R out --model farm", 2, "v2 cannot be made one document"),
        ("unlink R herd", 0, ""),
        ("export-temporal R out --model herd", 0, ""),
        ("import-temporal R out/herdTemporalSchema.xml --model herd", 0, "0 slices"),
    ],
    "services": [
        ("add-service R shed-1 Barn", 0, ""),
        ("services R Barn", 0, "shed-1"),
        ("select R Barn", 0, "shed-1"),
        ("ratings R shed-1", 0, ""),
    ],
    "branches": [
        ("branch R old --from v1", 0, ""),
        ("switch R old", 0, ""),
        ("commit-patch R patch.rdfp", 0, ""),
        ("cherry-pick R v3", 1, "1 conflict"),
        ("resolve R --abort", 0, ""),
        ("merge R main", 0, ""),
        ("merge-files farm farm clash -o merged", 0, ""),
    ],
    "managing": [
        ("list R", 0, "farm"),
        ("create R project zoo", 0, ""),
        ("rename R version v1 first", 0, ""),
        ("amend R v2 --label second", 0, ""),
        ("metadata R version v3 --set about.ttl", 0, ""),
        ("metadata R version v3", 0, "Farm"),
        ("remove R version v4", 0, ""),
        ("status R", 1, "2 changes"),
        ("undo R", 0, ""),
        ("reindex R", 0, ""),
        ("verify R", 0, ""),
        ("backup R kept.ontotrail", 0, ""),
    ],
    "reasoning": [
        ("check clash --coherent", 1, "piglet is unsatisfiable"),
        ("check broken", 3, f"{STOCK}, line"),
        ("check --repo R", 3, f"v2 (2022-01-01): undecided, since {STOCK}, line"),
        ("why clash Piglet", 0, "DisjointWith"),
        ("why v2 Piglet Animal --repo R", 0, f"In v2, {STOCK}, line"),
        ("why v2 Piglet Fish --repo R", 2, f"but {STOCK}, line"),
        ("bisect R v3", 0, "It may instead be v2"),
        ("diff v1 v3 --repo R --semantic owl", 1, "unsatisfiable"),
        ("diff v1 v2 --repo R --semantic rdfs", 2, f"{STOCK}, line"),
        ("commit R clash --model farm --check", 1, "unsatisfiable"),
        ("commit R broken --model farm --check --allow-broken", 0, "the check is undecided"),
    ],
}
# The tests of sharing and of git have folders, and the server's is below. The others never see a version's files.
ELSEWHERE = (
    "import-git clone pull push discard git-setup git-merge-driver git-merge-check git-diff-driver serve publish fetch"
    " pr-comment ci-setup"
)
INDIFFERENT = "pr-post completion example import-folder rate withdraw-rating import-services"


@pytest.mark.parametrize("story", STORIES)
def test_commands_work_on_the_whole_or_say_why_not(cli, desk, story):
    for line, status, expected in STORIES[story]:
        printed = cli(*["r.ontotrail" if word == "R" else word for word in shlex.split(line)], status=status)
        assert expected in printed.out + printed.err, line


def test_no_command_is_left_out():
    told = {line.split()[0] for story in STORIES.values() for line, _, _ in story}
    assert set(" ".join(_COMMANDS_BY_MODULE.values()).split()) - told == {*ELSEWHERE.split(), *INDIFFERENT.split()}


def headers_in(statements):
    return sorted(each for each in statements if "owl#Ontology" in each or "owl#imports" in each)


ONE_HEADER = [
    f"<{FARM}/stock> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2002/07/owl#Ontology>"
]


@pytest.mark.parametrize("form", ["trig", "tags", "owl-s-t"])
def test_a_history_document_has_the_merged_document_of_each_version(cli, desk, form):
    cli("export-history", "r.ontotrail", "--form", form, "-o", "history")
    cli("extract", "history", "v3", "-o", "third.ttl")
    cli("convert", "clash", "-o", "merged.ttl")
    assert read_file(desk / "third.ttl").statements == read_file(desk / "merged.ttl").statements
    assert headers_in(read_file(desk / "third.ttl").statements) == ONE_HEADER


@pytest.mark.parametrize("root", [f"<{FARM}/stock>", "[]"])
def test_the_one_header_imports_what_any_module_does_from_outside(desk, root):
    animals = FILES["animals.ttl"] + f"<{FARM}/animals> owl:imports <{FARM}/far> ; rdfs:comment 'of animals' ."
    write_files(desk / "farm", {"animals.ttl": animals, STOCK: FILES[STOCK].replace(f"<{FARM}/stock>", root)})
    with core.Repository.open("r.ontotrail") as repository:
        version = repository.commit("farm")
        documents = [repository.document(version), core.serialize("farm", "rdfxml")]
    for document in documents:
        graph = rdflib.Graph().parse(data=document, format="xml" if document.startswith(b"<?xml") else "turtle")
        [header] = graph.subjects(rdflib.RDF.type, rdflib.OWL.Ontology)
        assert list(graph.subject_objects(rdflib.OWL.imports)) == [(header, rdflib.URIRef(f"{FARM}/far"))]
        assert b"cochon" in document
        assert b"of animals" not in document


def test_the_server_sends_one_document_and_refuses_a_broken_version(desk):
    with Server(desk / "r.ontotrail", Settings(port=0)).start() as server:
        [model] = json.load(urlopen(server.url))
        with urlopen(f"{model['url']}/versions/v1") as response:
            assert headers_in(read(response.read(), "served").statements) == ONE_HEADER
        with pytest.raises(HTTPError) as refusal:
            urlopen(f"{model['url']}/versions/v2")
        with refusal.value as response:
            assert (response.code, b"stock.ttl, line" in response.read()) == (404, True)


def test_the_api_takes_a_folder_wherever_it_takes_a_file(desk, caplog):
    assert len(core.read("farm")) == len(core.patched("farm", PATCH)) - 1
    assert core.compare("farm", "clash")
    with pytest.raises(core.ReadError, match=r"stock\.ttl, line"):
        core.read("broken")
    with pytest.raises(core.ReadError, match=r"stock\.ttl, line"):
        core.serialize("broken", "turtle")
    with core.Repository.open("r.ontotrail") as repository:
        assert set(repository.graph("v1")) == set(core.read("farm"))
        assert repository.files("v1") == {path: text.encode() for path, text in FILES.items()}
        assert repository.imports("v1") == {}
        assert [version.label for version in repository.history("Piglet")] == ["v4", "v3", "v1"]
        assert len(repository.blame("Pig", "v3")) == 5
        assert repository.lifespan("Piglet")[1] is None
        assert "stock.ttl" in repository.problems("v2")[0][1]
        repository.graph("v2")
        assert f"In v2, {STOCK}, line" in caplog.text
        with pytest.raises(core.ConversionError, match=r"stock\.ttl, line"):
            repository.document("v2")

        repository.apply([("RelocateEntity", "farm", "Fish", STOCK)])
        repository.commit_patch(PATCH)
        ids = re.findall(r"#([0-9a-f]{10})$", str(repository.diff("v4", "main")), re.MULTILINE)
        repository.revert(ids, between=("v4", "main"))
        assert not core.compare("farm", "first")


def test_terms_that_a_service_inserts_go_to_their_parents_file(desk):
    with core.Repository.open("r.ontotrail") as repository:
        repository.query(INSERT, language="swsql")
        changed = [path for path, data in repository.files("main").items() if data != FILES[path].encode()]
    assert changed == [STOCK]
    assert "Shed" in (desk / "farm" / STOCK).read_text()

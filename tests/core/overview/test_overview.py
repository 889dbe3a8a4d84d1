import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ontotrail import core
from ontotrail.core.overview.topics import TOPICS
from ontotrail.core.overview.treemap import tiles_of
from ontotrail.core.overview.values import Tone
from ontotrail.core.reports.content import Report
from ontotrail.core.review.filters import Criteria, Pick
from ontotrail.core.verbs.overview import needs_overview, summarize
from support import review, some, term, write
from support.farm_files import ANIMAL, BIRDS, BROKEN, COW, PIG, farm, header, write_files
from support.release import NEW, OLD

NAMES = "ABCDEFG"
# For each class that is there, its parents and its comment. Cycles are meant.
CLASSES = st.dictionaries(st.sampled_from(NAMES), st.tuples(st.sets(st.sampled_from(NAMES), max_size=2), st.booleans()))


def turtle(classes):
    text = ""
    for name, (parents, has_comment) in classes.items():
        text += f':{name} a owl:Class ; rdfs:label "{name}" .'
        text += "".join(f":{name} rdfs:subClassOf :{parent} ." for parent in sorted(parents))
        if has_comment:
            text += f':{name} rdfs:comment "about {name}" .'
    return text


def said(old, new):
    return {line.title: line.details for line in summarize(review(old, new), Criteria()).lines}


@pytest.fixture
def files(tmp_path):
    return write(tmp_path / "old.ttl", OLD), write(tmp_path / "new.ttl", NEW)


def test_what_matters_comes_first():
    assert list(said(OLD, NEW).items()) == [
        ("2 breaking changes", "Dodo: deleted class; Whale: moved under Mammal (across, from Flier)"),
        ("1 warning", "Dodo: deleted without having been deprecated first"),
        ("1 term deleted", "Dodo"),
        ("7 new terms", "new branch Swimmer (7 terms)"),
        ("1 term obsoleted", "Ox: deprecated, replaced by Cow"),
        ("1 term moved", "Whale: moved under Mammal (across, from Flier)"),
        ("30 annotation edits", "24 of “keeper”; 5 labels; 1 of “comment”"),
    ]


def test_a_class_with_two_parents_is_in_both_branches_and_once_in_the_total():
    top = summarize(review(OLD, NEW), Criteria()).map
    # Bat has both parents, and Whale had one and has the other.
    assert [(area.name, area.count) for area in top.parts] == [("Flier", 27), ("Mammal", 8), ("Swimmer", 7)]
    assert top.count == 40
    assert top.has_overlap
    assert top.tones == {Tone.RETIRED: 2, Tone.NEW: 7, Tone.MOVED: 1, Tone.WORDING: 30}


@settings(max_examples=120)
@given(CLASSES, CLASSES, st.sampled_from(["", *NAMES]))
def test_every_count_is_that_of_the_rows_that_it_leads_to(old, new, root):
    compared = review(turtle(old), turtle(new))
    criteria = Criteria(subtree=term(root)) if root else Criteria()
    overview = summarize(compared, criteria)
    report = Report(compared, criteria=criteria)
    assert (overview.change_count, overview.map.count) == (len(report.changes), len(report.entities))

    counted = [line for line in overview.lines if line.topic in {topic.name for topic in TOPICS}]
    assert sum(line.count for line in counted) == len(report.changes)
    for line in counted:
        assert len(Report(compared, criteria=Criteria(pick=Pick("", line.changes))).changes) == line.count
    for area, *_ in tiles_of(overview.map, 2000, 1000, 10):
        assert sum(area.tones.values()) == area.count
        if not area.changes:
            assert len(Report(compared, criteria=area.place.applied_to(criteria)).entities) == area.count


@settings(max_examples=60)
@given(CLASSES, CLASSES, st.sampled_from(NAMES))
def test_a_branch_holds_what_has_its_root_for_an_ancestor_in_either_version(old, new, root):
    compared = review(turtle(old), turtle(new))
    expected = set()
    for entity in compared.entities:
        for side in (compared.comparison.old, compared.comparison.new):
            if term(root) in side.ancestors("classes", entity) | {entity}:
                expected.add(entity)
    assert set(Report(compared, criteria=Criteria(subtree=term(root))).entities) == expected


@pytest.mark.parametrize(("width", "height"), [(800, 130), (1140, 240), (200, 45), (300, 900)])
def test_the_tiles_fill_the_map_in_proportion(width, height):
    top = summarize(review(OLD, NEW), Criteria()).map
    tiles = [tile for tile in tiles_of(top, width, height, 15) if not tile.is_nested]
    for area, box, *_ in tiles:
        assert box.width * box.height == pytest.approx(width * height * area.count / 42)
        assert box.left + box.width <= width + 1e-6
        assert box.top + box.height <= height + 1e-6
    assert len({tile.box[:2] for tile in tiles}) == 3


def test_the_same_meaning_is_claimed_only_on_evidence(cli, tmp_path):
    plain = ":A a owl:Class . :B a owl:Class . :C a owl:Class ; rdfs:subClassOf :B . :B rdfs:subClassOf :A ."
    assert said(plain, plain) == {"Same meaning": "both versions hold the same statements"}
    assert "Same meaning" in said(plain, plain + ':A rdfs:comment "a" .')
    assert "Same meaning" not in said(
        plain, plain + f":p a owl:ObjectProperty . :A rdfs:subClassOf {some(':p', ':B')} ."
    )

    old, new = write(tmp_path / "old.ttl", plain), write(tmp_path / "new.ttl", plain + ":C rdfs:subClassOf :A .")
    assert "Same meaning" not in cli("diff", old, new, "--overview", status=1).out
    semantic = cli("diff", old, new, "--overview", "--semantic", "rdfs").out
    assert "Same meaning: whatever follows from one version in RDFS follows from the other\n1 rewrite" in semantic


def test_a_file_that_cannot_be_read_is_said_first_and_no_sameness_is_claimed(cli, tmp_path):
    old = write_files(tmp_path / "old", farm((ANIMAL,)) | {"birds.ttl": BIRDS})
    new = write_files(tmp_path / "new", farm((ANIMAL,)) | {"birds.ttl": (BROKEN,)})
    lines = json.loads(cli("diff", old, new, "--overview", "--format", "json", status=2).out)["overview"]["lines"]
    assert lines[0]["title"] == "1 unreadable file"
    assert "same-meaning" not in [line["topic"] for line in lines]


def test_one_deletion_is_named_before_many_relocations(cli, tmp_path):
    old = write_files(tmp_path / "old", farm((ANIMAL, COW, *BIRDS)))
    new = write_files(tmp_path / "new", farm((ANIMAL,)) | {"birds.ttl": BIRDS})
    text = cli("diff", old, new, "--overview", status=1).out
    assert "6 breaking changes: cow: deleted class; 5 relocated to another file" in text
    assert "Same meaning" not in cli("diff", old, new, "--overview", "--semantic", "rdfs", status=1).out
    assert "Same meaning" in cli("diff", new, new, "--overview", "--semantic", "rdfs").out


def test_only_a_long_table_needs_an_overview():
    assert needs_overview(review(OLD, NEW))
    assert not needs_overview(review(OLD, OLD + ":Hen a owl:Class ."))


def test_the_command_line_and_the_api_tell_the_same(cli, files):
    text = cli("diff", *files, "--overview", status=1).out
    assert "24 terms: keeper changed from “north” to “south”. 1 exception: Hawk" in text
    assert "several parents" in text
    assert "Bird7" not in text
    assert "Bulk edits" not in cli("diff", *files, status=1).out

    alone = json.loads(cli("diff", *files, "--overview", "--format", "json", status=1).out)
    assert "entities" not in alone
    assert alone["overview"]["bulk_edits"][0]["exceptions"][0]["iri"].endswith("#Hawk")
    diff = core.compare(*files)
    assert diff.overview() == alone["overview"]
    assert diff.to_dict()["overview"]["lines"] == alone["overview"]["lines"]
    assert "has no overview" in cli("diff", *files, "--overview", "--format", "csv", status=2).err


def test_the_reports_begin_with_the_overview_and_its_links_lead_somewhere(cli, files):
    notes = cli("diff", *files, "--format", "markdown", status=1).out
    assert notes.index("new branch Swimmer") < notes.index("| Kind |")
    headings = {heading.lower().replace(" ", "-") for heading in re.findall("^## (.*)", notes, re.MULTILINE)}
    assert {"breaking-changes", "created"} <= set(re.findall(r"\]\(#(.*?)\)", notes)) <= headings

    page = cli("diff", *files, "--format", "html", status=1).out
    top = page[page.index("<body>") : page.index("<h2>Warnings")]
    assert "<b>27</b> Flier" in top
    assert "1 exception" in top
    links = set(re.findall('href="#(.*?)"', top))
    assert len(links) == 40
    assert links <= set(re.findall('id="(.*?)"', page))
    assert "<table" not in cli("diff", *files, "--format", "html", "--overview", status=1).out


def test_a_new_branch_that_is_also_the_busiest_is_told_once():
    new = ":A a owl:Class . :B a owl:Class . "
    for root, size in (("A", 30), ("B", 25)):
        new += "".join(f":{root}{number} a owl:Class ; rdfs:subClassOf :{root} . " for number in range(size))
    old = ":Z a owl:Class . "
    assert said(old, old + new)["57 new terms"] == "new branch A (31 terms); new branch B (26 terms)"


def test_an_area_counts_entities_and_not_their_annotations():
    old = ":A a owl:Class ."
    area = summarize(review(old, f'{old} :A rdfs:comment "one", "two" .'), Criteria()).map
    assert area.breakdown == "1 with changed annotations"


def test_ids_that_arrive_deprecated_are_no_new_terms():
    former = "".join(f":Former{number} a owl:Class ; owl:deprecated true ." for number in range(5))
    found = summarize(review(ANIMAL, ANIMAL + COW + former), Criteria())
    assert [line.title for line in found.lines] == ["1 new term", "5 ids added as obsolete"]
    assert [bulk.summary for bulk in found.bulk_edits] == ["5 classes added as obsolete"]
    assert found.map.tones == {Tone.RETIRED: 5, Tone.NEW: 1}


def test_muted_changes_leave_the_lines_the_bulk_edits_and_the_map_and_are_counted():
    compared = review(OLD, NEW)
    whole, found = summarize(compared, Criteria()), summarize(compared, Criteria(), muted={term("keeper")})
    assert [(line.title, line.details) for line in found.lines[-2:]] == [
        ("6 annotation edits", "5 labels; 1 of “comment”"),
        ("24 muted changes", "24 of “keeper”"),
    ]
    assert found.size == whole.size
    assert found.map.count < whole.map.count
    assert len(found.bulk_edits) == len(whole.bulk_edits) - 1


def test_changed_imports_have_a_line_and_are_not_the_same_meaning(tmp_path):
    def side(name, pig):
        files = {"mine.ttl": [header("mine", "animals"), ":Boar rdfs:subClassOf :Pig ."]}
        folder = write_files(tmp_path / name, files | {"animals.ttl": [header("animals"), ANIMAL, pig]})
        (folder / "ontotrail.toml").write_text('context = ["animals.ttl"]\n')
        return folder

    lines = core.compare(side("old", PIG), side("new", "")).overview()["lines"]
    parts = {line["title"]: line["parts"] for line in lines}
    assert set(parts) == {"1 change in imports", "1 new fault"}
    assert "pig: gone from the imports (parent of Boar)" in json.dumps(parts["1 change in imports"])


def test_long_values_are_shortened_by_what_they_share():
    def curated(place):
        return "".join(
            f':T{number} a owl:Class ; :curatedIn "https://www.example.org/{place}/latest/index.ttl" .'
            for number in range(5)
        )

    [bulk] = summarize(review(curated("Agents"), curated("Families")), Criteria()).bulk_edits
    assert bulk.what == "curatedIn changed from “…/Agents/…” to “…/Families/…”"


def test_only_changed_axioms_may_be_a_rewrite():
    assert summarize(review(ANIMAL + COW, ANIMAL + COW + ":Cow owl:disjointWith :Animal ."), Criteria()).may_be_rewrite
    assert not summarize(review(ANIMAL, ANIMAL + COW), Criteria()).may_be_rewrite
    assert not summarize(review(ANIMAL, ANIMAL + ':Animal rdfs:comment "a" .'), Criteria()).may_be_rewrite

import pytest

from ontotrail.core.errors import OntotrailError
from ontotrail.core.merge.choices import apply_requests
from ontotrail.core.merge.files import FileMerge
from ontotrail.core.merge.requests import parse_request

BASE = """format-version: 1.2
subsetdef: core "Core"
synonymtypedef: SHORT "short form"
default-namespace: shed
ontology: shed

[Term]
id: SHED:1
name: tool

[Term]
id: SHED:2
name: spade
def: "A tool that digs." [BOOK:1]
subset: core
synonym: "sp" EXACT SHORT [BOOK:2]
is_a: SHED:1

[Term]
id: SHED:3
name: soil

[Term]
id: SHED:4
name: shovel
is_a: SHED:1

[Term]
id: SHED:5
name: rake

[Typedef]
id: moves
name: moves
"""
ID_SPACE = ("ontology: shed\n", "idspace: SHED http://example.org/shed/\nontology: shed\n")
NEW_TERM = ("[Typedef]", "[Term]\nid: SHED:6\nname: scoop\nis_a: SHED:4\n\n[Typedef]")
NO_SHOVEL = ("[Term]\nid: SHED:4\nname: shovel\nis_a: SHED:1\n\n", "")
ALT_ID = ("name: spade\n", "name: spade\nalt_id: SHED:4\n")


def edited(text, *edits):
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return text


def on_rake(*lines):
    return "name: rake\n", "\n".join(["name: rake", *lines, ""])


def merged(folder, ours, theirs, take=None, base=BASE):
    """Returns the text and the notes of a merge that `take` settles, or that has no conflict."""
    paths = [folder / f"{name}.obo" for name in ("base", "ours", "theirs")]
    for path, text in zip(paths, (base, edited(base, *ours), edited(base, *theirs)), strict=True):
        path.write_text(text)
    files = FileMerge(tuple(paths))
    assert bool(files.merge.conflicts) == bool(take)
    choices = {}
    if take:
        choices = apply_requests(files.merge, [parse_request("all", take)], {})
    assert files.merge.unsettled(choices) == []
    document = files.document(choices)
    return document.data.decode(), document.notes


@pytest.mark.parametrize(
    ("base", "header"),
    [
        (BASE, ID_SPACE),
        (edited(BASE, ID_SPACE), ID_SPACE[::-1]),
        (edited(BASE, ID_SPACE), ("example.org/shed", "example.org/barn")),
    ],
    ids=["added", "deleted", "changed"],
)
@pytest.mark.parametrize("edit", [NEW_TERM, on_rake("is_a: SHED:99"), NO_SHOVEL])
def test_an_idspace_line_holds_for_the_other_sides_edits(tmp_path, base, header, edit):
    expected = edited(base, header, edit), []
    assert merged(tmp_path, [header], [edit], base=base) == expected
    assert merged(tmp_path, [edit], [header], base=base) == expected


def test_an_idspace_line_holds_for_terms_of_other_ontologies(tmp_path):
    header = ("ontology: shed\n", "idspace: EXT http://example.org/ext/\nontology: shed\n")
    edit = on_rake("is_a: EXT:2")
    assert merged(tmp_path, [header], [edit]) == (edited(BASE, header, edit), [])


@pytest.mark.parametrize(
    ("deletion", "use"),
    [
        ([('subsetdef: core "Core"\n', ""), ("subset: core\n", "")], "subset: core"),
        (
            [('synonymtypedef: SHORT "short form"\n', ""), ('synonym: "sp" EXACT SHORT [BOOK:2]\n', "")],
            'synonym: "rk" EXACT SHORT []',
        ),
        ([('synonymtypedef: SHORT "short form"\n', ""), (" SHORT [", " [")], 'synonym: "rk" EXACT SHORT []'),
    ],
)
def test_a_deleted_definition_in_the_header_comes_back(tmp_path, deletion, use):
    assert merged(tmp_path, deletion, [on_rake(use)], "theirs") == (edited(BASE, on_rake(use)), [])
    assert merged(tmp_path, deletion, [on_rake(use)], "base") == (BASE, [])
    assert merged(tmp_path, deletion, [on_rake(use)], "ours") == (edited(BASE, *deletion), [])


@pytest.mark.parametrize("base", [BASE, edited(BASE, ID_SPACE)], ids=["plain", "idspace"])
def test_a_term_that_comes_back_is_no_longer_an_alt_id(tmp_path, base):
    text, notes = merged(tmp_path, [NO_SHOVEL, ALT_ID], [NEW_TERM], "theirs", base)
    assert (text.replace(" ! tool", ""), notes) == (edited(base, NEW_TERM), [])


def test_a_note_tells_what_went_into_owl_axioms(tmp_path):
    other_space = ("ontology: shed\n", "ontology: shed\nidspace: EXT http://example.org/theirs/\n")
    our_space = ("default-namespace:", "idspace: EXT http://example.org/ours/\ndefault-namespace:")
    ours = [our_space, ("[Typedef]", "[Term]\nid: EXT:1\nname: hose\n\n[Typedef]")]
    theirs = [other_space, on_rake("is_a: EXT:7")]
    text, notes = merged(tmp_path, ours, theirs)
    assert "owl-axioms:" in text
    assert any("owl-axioms" in note and "hose" in note for note in notes)


def test_what_a_side_had_in_owl_axioms_needs_no_note(tmp_path):
    line = "owl-axioms: Ontology(Declaration(Class(<http://example.org/Hidden>)))\n"
    hidden = ("ontology: shed\n", f"ontology: shed\n{line}")
    assert merged(tmp_path, [NEW_TERM], [hidden]) == (edited(BASE, NEW_TERM, hidden), [])


@pytest.mark.parametrize(
    ("rewording", "xref"),
    [
        (("that digs", "that digs deep"), ("[BOOK:1]", "[BOOK:1, BOOK:9]")),
        (("A tool that digs.", "Blade on handle"), ("[BOOK:1]", "[BOOK:1, BOOK:9]")),
        (('"sp" EXACT', '"sp" BROAD'), ("[BOOK:2]", "[BOOK:2, BOOK:9]")),
    ],
)
def test_taking_both_puts_a_new_xref_on_the_reworded_text(tmp_path, rewording, xref):
    expected = edited(BASE, rewording, xref), []
    assert merged(tmp_path, [rewording], [xref], "both") == expected
    assert merged(tmp_path, [xref], [rewording], "both") == expected
    assert merged(tmp_path, [rewording], [xref], "theirs") == (edited(BASE, xref), [])


@pytest.mark.parametrize("tag", ["intersection_of", "union_of"])
def test_two_new_logical_definitions_are_not_fused(tmp_path, tag):
    ours = on_rake(f"{tag}: SHED:1", f"{tag}: SHED:3")
    theirs = on_rake(f"{tag}: SHED:1", f"{tag}: SHED:4")
    with pytest.raises(OntotrailError, match="no room for both"):
        merged(tmp_path, [ours], [theirs], "both")


def test_two_edits_of_one_logical_definition_are_joined(tmp_path):
    line = "intersection_of: moves SHED:3\n"
    base = edited(BASE, on_rake("intersection_of: SHED:1", line.strip()))
    ours = (line, f"{line}intersection_of: moves SHED:2\n")
    theirs = (line, f"{line}intersection_of: moves SHED:4\n")
    text, _ = merged(tmp_path, [ours], [theirs], "both", base)
    assert (text.count("intersection_of:"), text.count("intersection_of: SHED:1")) == (4, 1)


def test_another_scope_for_the_only_synonym_is_no_rename(tmp_path):
    scope = ('"sp" EXACT', '"sp" BROAD')
    synonym = on_rake('synonym: "harrow" EXACT []')
    assert merged(tmp_path, [scope], [synonym]) == (edited(BASE, scope, synonym), [])

import json

import pytest

import ontotrail.core as api
from ontotrail.core.review.arrangement import Order
from ontotrail.core.review.bulk.exceptions import exceptions_to
from ontotrail.core.review.bulk.find import among, bulk_edits
from ontotrail.core.review.order import arrange
from ontotrail.core.review.ticks import Ticked
from support import CORPUS, document, needs_corpus, review, review_of_files, term

SIX = [f"T{number}" for number in range(6)]


def each(template, names=SIX):
    return " ".join(f":{name} a owl:Class . " + template.replace("$", name).replace("@@", f":{name}") for name in names)


def only(old, new):
    """Returns the summary of the one bulk edit, and its exceptions by name."""
    found = review(old, new)
    [bulk] = bulk_edits(found)
    return bulk.summary, {found.name(each.entity): each.text for each in exceptions_to(found, bulk).outliers}


def noted(value):
    return f"""@@ rdfs:comment "$" . [] a owl:Axiom ; owl:annotatedSource @@ ; owl:annotatedProperty rdfs:comment ;
        owl:annotatedTarget "$" ; dcterms:source "{value}" ."""


@pytest.mark.parametrize(
    ("old", "new", "what"),
    [
        ('@@ :state "draft" .', '@@ :state "final" .', "state changed from “draft” to “final”"),
        ('@@ :by "Jo"@en .', "@@ :by :jo .", "by changed from “Jo” to jo"),
        ('@@ :note "on $" .', '@@ rdfs:comment "on $" .', "note replaced by comment"),
        ("@@ :page :p$ .", "@@ rdfs:seeAlso :p$ .", "page replaced by seeAlso"),
        ('@@ :note "on $" .', '@@ :note "on $"@en .', "language tag @en added in note"),
        ('@@ :note "on  $" .', '@@ :note "on $" .', "spacing changed in note"),
        ('@@ :note "On $" .', '@@ :note "on $" .', "capitals changed in note"),
        ('@@ :page "http://a.org/$" .', '@@ :page "https://a.org/$" .', "“http” changed to “https” in page"),
        ('@@ :note "a b $ c d" .', '@@ :note "a b old $ c d" .', "“old ” added in note"),
        ('@@ :note "$ tumour" .', '@@ :note "$ tumor" .', "American spelling in note, such as “tumor” for “tumour”"),
        ('@@ :note "$ four" .', '@@ :note "$ for" .', "“four” changed to “for” in note"),
        ('@@ oio:hasDbXref "MSH:$" .', "", "hasDbXref “MSH:…” removed"),
        ("", '@@ :state "final" .', "state “final” added"),
        (noted("$"), '@@ rdfs:comment "$" .', "source removed on comment axioms"),
        ("@@ rdfs:subClassOf :A .", "@@ rdfs:subClassOf :B .", "moved from A to B"),
        ("", "@@ owl:deprecated true .", "deprecated"),
        (
            "",
            "@@ rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :eats ; owl:someValuesFrom :A ] .",
            "restriction eats some A added",
        ),
    ],
)
def test_a_repeated_edit_is_one_line(old, new, what):
    assert only(each(old), each(new)) == (f"6 terms: {what}", {})


def test_few_or_unlike_edits_make_none():
    assert not bulk_edits(review(each('@@ :a "x" .', SIX[:4]), each('@@ :a "y" .', SIX[:4])))
    assert not bulk_edits(review(each('@@ :a "one $" .'), each('@@ :a "$$ other" .')))


def test_a_member_that_changed_in_more_than_the_line_says_is_left_out():
    old = each('@@ rdfs:comment "$" .', [*SIX, "Odd"])
    found = review(old, each('@@ :note "$" .') + each(noted("x").replace("rdfs:comment", ":note"), ["Odd"]))
    [bulk] = bulk_edits(found)
    assert term("Odd") not in bulk.entities


def test_every_way_to_miss_a_new_value_is_an_exception():
    old = each('@@ :state "draft" .', [*SIX, "Kept", "Typo", "Lost", "Gone", "Both"]) + ':Both :state "final" .'
    old += each('@@ :state "other" .', ["Apart"])
    new = each('@@ :state "final" .', [*SIX, "Both"]) + each('@@ :state "draft" .', ["Kept", "Fresh"])
    new += each('@@ :state "finl" .', ["Typo"]) + each("", ["Lost"]) + each('@@ :state "other" .', ["Apart"])
    assert only(old, new)[1] == {
        "Typo": "has state “finl” instead",
        "Gone": "was deleted, and had state “draft”",
        "Lost": "lost state “draft”",
        "Fresh": "newly has state “draft”",
        "Kept": "still has state “draft”",
    }


def test_a_majority_that_kept_the_value_is_counted_and_not_listed():
    others = each('@@ :state "draft" .', [f"K{number}" for number in range(9)])
    found = review(each('@@ :state "draft" .') + others, each('@@ :state "final" .') + others)
    outliers, [remark], passed_over = exceptions_to(found, bulk_edits(found)[0])
    assert (outliers, passed_over) == ([], 9)
    assert remark.startswith("9 terms still have")


def test_exceptions_to_a_move():
    old = each("@@ rdfs:subClassOf :A .", [*SIX, "Stays", "Strays", "Loose"])
    new = each("@@ rdfs:subClassOf :B .") + each("@@ rdfs:subClassOf :A .", ["Stays"])
    new += each("@@ rdfs:subClassOf :C .", ["Strays"]) + each("", ["Loose"])
    assert only(old, new)[1] == {
        "Strays": "went to C instead",
        "Loose": "left A, and got no new parent",
        "Stays": "is still under A",
    }


def test_a_new_branch_is_one_line_and_shows_who_lacks_a_label():
    new = each('@@ rdfs:subClassOf :Top ; rdfs:label "$" .') + each("@@ rdfs:subClassOf :T0 .", ["Bare"])
    top = ":Top a owl:Class . "
    assert only(top, top + new) == ("7 new classes under Top", {"Bare": "has no label, unlike most of these"})


def test_an_addition_shows_the_slip_and_the_term_that_was_forgotten():
    new = each('@@ :state "final" .') + each('@@ :state "finall" .', ["Slip"]) + each("", ["Missed"])
    assert only(each("", [*SIX, "Slip", "Missed"]), new)[1] == {
        "Slip": "got state “finall”, which is nearly the same",
        "Missed": "does not have state “final”",
    }


def test_a_filtered_part_says_that_it_is_one():
    found = review(each('@@ :a "x" .'), each('@@ :a "y" .'))
    [whole] = bulk_edits(found)
    [part] = among([whole], set(whole.changes[:4]))
    assert (part.title, part.changes) == ("4 of 6 terms", whole.changes[:4])


def test_ticking_a_bulk_edit_leaves_a_members_other_change_open():
    found = review(each('@@ :a "x" .'), each('@@ :a "y" .') + ':T0 :b "z" .')
    [bulk] = bulk_edits(found)
    stored = set()
    ticked = Ticked(found, stored)

    def toggle(changes):
        on, off = ticked.toggling(changes)
        stored.update(on)
        stored.difference_update(off)
        return sum(map(ticked.has_entity, found.entities))

    [other] = set(found.all_changes()).difference(bulk.changes)
    assert (toggle(bulk.changes), ticked.has_change(other)) == (5, False)
    assert toggle([other]) == 6
    assert (toggle(bulk.changes), ticked.has_change(other)) == (0, True)
    assert (toggle([other]), stored) == (0, set())


@needs_corpus
def test_each_change_of_a_release_is_listed_once_in_every_order():
    gist = CORPUS / "histories" / "gist"
    found = review_of_files(gist / "11_v13.0.0.ttl", gist / "13_v14.1.0.ttl")
    shown = {entity: found.changes(entity) for entity in found.entities}
    for order in Order:
        groups = arrange(found, shown, order, gathers_bulk=True)
        listed = [change.id for group in groups for item in group.items for change in item.changes]
        assert sorted(listed) == sorted(change.id for change in found.all_changes())
    assert arrange(found, shown, Order.IMPORTANCE, gathers_bulk=True)[0].items[0].summary.endswith("terms: deleted")


def test_the_hierarchy_order_follows_the_tree_and_survives_a_cycle():
    tree = ":Z rdfs:subClassOf :M . :B rdfs:subClassOf :Z . :M rdfs:subClassOf :Top . :A rdfs:subClassOf :Top ."
    tree += " :X rdfs:subClassOf :Y . :Y rdfs:subClassOf :X . " + each("", "ABMXYZ")
    found = review(tree, tree + each('@@ :a "$" .', "ABMXYZ"))
    shown = {entity: found.changes(entity) for entity in found.entities}
    first, second = arrange(found, shown, Order.HIERARCHY, gathers_bulk=False)
    assert (first.title, [found.name(item.entity) for item in first.items]) == ("Top", ["A", "M", "Z", "B"])
    assert len(second.items) == 2


@pytest.fixture
def pair(tmp_path):
    old, new = tmp_path / "old.ttl", tmp_path / "new.ttl"
    kept = each('@@ :state "draft" .', ["Kept"])
    old.write_bytes(document(each('@@ :state "draft" .', [*SIX, "Zebra"]) + kept))
    new.write_bytes(document(each('@@ :state "final" .') + kept))
    return old, new


def test_the_command_line_and_the_api_arrange_alike(cli, pair):
    text = cli("diff", *pair, "--order", "importance", "--bulk", status=1).out
    assert text.index("== Breaking") < text.index("Zebra  :") < text.index("6 terms: state changed")
    assert "  exception: Kept still has state “draft”\n" in text
    assert api.compare(*pair).report("text", order="importance", bulk=True) == text
    with pytest.raises(api.OntotrailError, match="no order 'size'"):
        api.compare(*pair).report("text", order="size")


@pytest.mark.parametrize("name", ["state", ":state", "http://example.org/zoo#state"])
def test_muting_hides_and_counts_but_changes_no_verdict(cli, pair, name):
    text = cli("diff", *pair, "--mute", name, status=1).out
    assert "6 changes to state are muted." in text
    assert "T0" not in text
    assert "deleted class" in text
    gate = "--kind", "annotation", "--fail-on", "editorial", "--format", "json"
    found = json.loads(cli("diff", *pair, "--mute", name, *gate, status=1).out)
    assert (found["muted"], found["entities"]) == ({"http://example.org/zoo#state": 6}, [])


def test_a_name_that_mutes_nothing_is_noted(cli, pair):
    assert "hides nothing" in cli("diff", *pair, "--mute", "subClassOf", status=1).err


def test_a_bulk_edit_is_ticked_and_reverted_by_its_id(cli, pair, tmp_path):
    repository, file = tmp_path / "zoo.ontotrail", tmp_path / "zoo.ttl"
    cli("init", repository)
    for label, source in zip(("one", "two"), pair, strict=True):
        file.write_bytes(source.read_bytes())
        cli("commit", repository, file, "--label", label)
    text = cli("diff", "one", "two", "--repo", repository, "--bulk", status=1).out
    [line] = [line for line in text.splitlines() if line.startswith("6 terms")]
    bulk_id = line.rpartition("#")[2]
    assert cli("review", repository, "one", "two", "--tick", bulk_id, status=1).out.startswith("6 of 7 reviewed")
    cli("revert", repository, bulk_id, "--between", "one", "two")
    assert "final" not in file.read_text()

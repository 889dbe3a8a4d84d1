import pytest

from ontotrail.core import ConstantError, EditError, OntotrailError, ReadError
from ontotrail.core.towl.annotation_sets import annotate
from ontotrail.core.towl.annotations import (
    Annotations,
    Component,
    Dimension,
    Existence,
    Item,
    Stamp,
    read_annotations,
    snapshot_item,
    write_annotations,
)
from ontotrail.core.towl.locations import AllowedLocations
from support.editing import HERD, ZOO, keep, linked

ANYTHING = Item("/")
OLDER, AGELESS, ALONE = (
    HERD.replace('"3"', '"4"'),
    HERD.replace('; :age "3"', ""),
    ':g1 a :Goat ; :tag "A1" ; :age "3" ; :likes :g2 .',
)


@pytest.mark.parametrize(
    ("items", "allowed", "refused", "reason"),
    [
        (
            [ANYTHING, Item("/Animal/age", has_constant_content=True)],
            AGELESS,
            OLDER,
            "age of g1 may not change: the content of /Animal/age is declared constant, and this would remove “g1: age: 3” and add “g1: age: 4”",
        ),
        ([Item("/age", existence=Existence.CONSTANT)], OLDER, AGELESS, "the existence of /age"),
        ([Item("/Animal", existence=Existence.CONSTANT)], OLDER, ALONE, "g2 may not change: the existence of /Animal"),
        ([ANYTHING, Item("/Goat", has_constant_content=True)], ALONE, AGELESS, "the content of /Goat"),
        ([Item("/age")], ALONE, HERD.replace("A1", "B1"), "tag of g1 may not change: it is static"),
    ],
)
def test_a_save_of_instances_keeps_to_the_annotations(store, items, allowed, refused, reason):
    linked(store, *items)
    with pytest.raises(ConstantError, match=reason):
        keep(store, "herd", refused)
    assert keep(store, "herd", allowed).parents


@pytest.mark.parametrize(
    ("item", "allowed", "refused"),
    [
        (Item("/Stone", has_constant_content=True), ZOO.replace("billy", "nanny"), ZOO.replace("hard", "soft")),
        (Item("/Stone", existence=Existence.CONSTANT), ZOO.replace("hard", "soft"), ZOO.replace("Stone", "Rock")),
        (
            Item("/Goat", Component.AXIOM, has_constant_content=True),
            ZOO.replace("billy", "nanny"),
            f"{ZOO} :Goat rdfs:subClassOf :Stone .",
        ),
        (
            Item("/Goat/SubClassOf", Component.EXPRESSION, has_constant_content=True),
            f"{ZOO} :Goat rdfs:subClassOf :Stone .",
            ZOO.replace("someValues", "allValues"),
        ),
    ],
)
def test_a_save_of_the_schema_keeps_to_its_own_annotations(store, item, allowed, refused):
    linked(store, item)
    with pytest.raises(ConstantError):
        keep(store, "zoo", refused)
    assert keep(store, "zoo", allowed).parents


def test_annotations_come_back_from_their_document():
    items = (
        Item('/a<"&', Component.AXIOM, Dimension.BOTH, True, True, Existence.WITHOUT_GAPS),
        snapshot_item("/b", Component.ENTITY),
    )
    annotations = Annotations(items, (Stamp("/", Component.EXPRESSION, Dimension.TRANSACTION, True, False),))
    assert read_annotations(write_annotations(annotations), "a.xml") == annotations
    with pytest.raises(ReadError, match=r"a\.xml, line 4: in validTime: .*kind"):
        read_annotations(
            write_annotations(annotations).replace(b"\n    <item", b"<item").replace(b"event", b"moment"), "a.xml"
        )


def test_annotations_that_do_not_fit_the_schema_are_refused(store):
    keep(store, "zoo", ZOO)
    with pytest.raises(EditError, match=r"/Plant/age: Plant is not in the domain of age; /Moon: no entity"):
        annotate(store, store.catalogue.model("zoo"), Annotations((Item("/Plant/age"), Item("/Moon"))))


@pytest.mark.parametrize(
    "location", ["../secret", "%2E%2E/secret", "..\\secret", "in/../../secret", "{}", "file://{}", "link"]
)
def test_a_location_stays_in_its_folder_unless_allowed(tmp_path, location):
    (tmp_path / "secret").write_text("x")
    (folder := tmp_path / "folder").mkdir()
    (folder / "link").symlink_to(tmp_path / "secret")
    location = location.format(tmp_path / "secret")
    with pytest.raises(OntotrailError, match="lies outside"):
        AllowedLocations(folder).load(location)
    assert AllowedLocations(folder, allows_outside=True).load(location) == b"x"


@pytest.mark.parametrize(
    "location", ["http://example.invalid/a.owl", "//example.invalid/share/a.owl", "file://example.invalid/a.owl"]
)
def test_a_location_on_the_network_is_refused_before_it_is_looked_up(tmp_path, location):
    with pytest.raises(OntotrailError, match="on the network"):
        AllowedLocations(tmp_path, allows_outside=True).find(location)

from ontotrail import core
from support import write
from support.release import NEW, OLD


def test_the_overview_is_a_plain_value(tmp_path):
    overview = core.compare(write(tmp_path / "old.ttl", OLD), write(tmp_path / "new.ttl", NEW)).overview()
    assert [(line["topic"], line["count"]) for line in overview["lines"][:2]] == [("breaking", 2), ("warnings", 1)]
    assert overview["bulk_edits"][0]["summary"] == "24 terms: keeper changed from “north” to “south”"
    assert overview["map"]["entities"] == 40

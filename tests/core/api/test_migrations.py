"""Migrating from Python."""

from ontotrail.core import migrate
from support.upgrading import FARM, releases


def test_a_migration_tells_what_it_replaced_and_left(tmp_path):
    terms, output = tmp_path / "terms.txt", tmp_path / "out.txt"
    terms.write_text("FARM:3\nFARM:4\n")
    done = migrate(*releases(tmp_path), terms, output=output)
    assert (done.replaced, done.left) == ({f"{FARM}3": f"{FARM}2"}, {f"{FARM}4": [f"{FARM}5", f"{FARM}6"]})
    assert output.read_text() == "FARM:2\nFARM:4\n"

"""Every later release must open these files whole. They are never made again or changed."""

import gzip
import json
from hashlib import sha256
from pathlib import Path

import pytest

from ontotrail.core import LockedError, Repository
from ontotrail.core.git.state import FORMAT as REMOTE_FORMAT
from ontotrail.core.store.schema import FORMAT

RELEASED = Path(__file__).with_name("released")
DOCUMENTS = {
    "2b3ac176e62efd5c7d801a5d8f030ff8e4c4a51c": "a9cb2696b1c958ba7fbcfd00e4e8f1ec78764bc78b1ef464a8b09fc577b12fc6",
    "62240fcf1fa3d64fe106ba8f71cb79f8a4cfb431": "3ab3bc9d45cd0451f3bcd839f1acb892e68cfe7c54b2d18533f6c51cab68d447",
    "a9c8347265769a9471e55af32f75a114eaee9fac": "7786b5491717015248c023b1d58bfd2694533f3d90d04d1c9239c391803e27e6",
    "c061d24e8a7bb2e1e46cc9c92780428587fc4de4": "60a69c4fd1d276cfe65500963249afc06faa78cc5ebed479bfd504046aeccb97",
}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "zoo.ontotrail").write_bytes(gzip.decompress((RELEASED / "format-1.ontotrail.gz").read_bytes()))
    return tmp_path / "zoo.ontotrail"


def test_each_format_has_a_file():
    for number in range(1, FORMAT + 1):
        assert (RELEASED / f"format-{number}.ontotrail.gz").is_file()
    for number in range(1, REMOTE_FORMAT + 1):
        assert (RELEASED / f"format-{number}-remote.bundle").is_file()


def test_format_1_has_its_versions(path):
    with Repository.open(path) as repository:
        assert repository.verify() == []
        versions = [each for model in ("park/zoo", "park/herd") for each in repository.log(model=model)]
        assert {each.id: sha256(repository.document(each)).hexdigest() for each in versions} == DOCUMENTS
        first = repository.version("@2024-01-15", model="zoo")
        assert (first.label, first.message, first.author, first.provenance) == (
            "v1",
            "Start é",
            "Editors",
            "urn:x:source",
        )
        assert list(map(str, repository.metadata(first).objects())) == ["Open"]
        assert b'"hay"' in repository.imports(first)["https://example.org/feed"]
        assert {name: head.id[:4] for name, head in repository.branches(model="zoo").items()} == {
            "main": "a9c8",
            "side": "6224",
        }
        assert repository.undo() == "Remove model spare"
        assert [each.working_file for each in repository.models()] == [
            path.with_name("zoo.ttl"),
            path.with_name("herd.ttl"),
            None,
        ]


def test_format_1_has_what_was_said_about_them(cli, path):
    def told(command, *words, status=0):
        return cli(command, path, *words, "--model", "zoo", status=status).out

    assert "[x] billy" in told("review", "v1", "v2")
    assert "Why billy?" in told("review", "v1", "v2")
    assert told("renames").split() == ["urn:x:a", "urn:x:b", "rejected"]
    assert "billy" in told("query", "labels", "--saved")
    assert 'target="/Animal/price"' in told("annotations")
    assert cli("link", path).out.split() == ["herd", "zoo", "main", "newest"]
    assert [each["kind"] for each in json.loads(told("resolve", "--format", "json", status=1))["conflicts"]] == [
        "both-changed"
    ]
    with Repository.open(path) as repository:
        (rating,) = repository.services(model="zoo").ratings("g-1")
        assert (rating["value"], rating["unit"], rating["time"]) == ("12.5", "EUR", "2024-01-06T00:00:00Z")
        with pytest.raises(LockedError):
            repository.apply([("RenameClass", "zoo", "Animal", "Beast")])

"""A repository that the first release took from git, downloaded into and pushed, and the remote that it pushed to."""

import gzip
import json
from hashlib import sha256
from pathlib import Path

import pytest

from ontotrail.core import LockedError, Repository
from support import write
from support.git import Checkout, needs_git

pytestmark = needs_git

RELEASED = Path(__file__).with_name("released")
# Where the remote was when it was pushed to. The repository remembers its state under this URL.
URL = "file:///srv/ontotrail-fixture/remote.git"
FEED = "http://127.0.0.1:8765/feed.ttl"
PUSHED = {
    "c4f2d7537eec7608f1f3346f7926496a476cb51f": "61348fd11aea568846e159debc628e215c3e201b350ddc6beb31032bcf724312",
    "9648d21e9fff7945d8cd7ecbd23da47a9dd454d4": "f8e0ef5d3989bcd1c6048e4f7551901125ea7d18844c96b3ae6d109957b2728c",
    "eb901709ac28d04beda72bc295784fe2d45389da": "462e8c13612e4d7d60a6a4a32ad089dd2739510f1300466e4cdb7994ad2ea788",
    "5c0c5892e2e13dc2ce09920c95fec527db60c7f1": "e6f71bdbfabe588a7435a5de069abce919a5e355ea6c2e2d4f7c0d8985011544",
}
NOT_PUSHED = {
    "2eb85d8a8519610e7893c5cf26405b41961ce0fd": "e95e16d222856bd69c215f8c7f744effb486e1828ed5d119a8862f155f17bb21",
}


def checksums(repository):
    found = {}
    for model in repository.models():
        for version in repository.log(model=model.name):
            found[version.id] = sha256(repository.document(version)).hexdigest()
    return found


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "team.ontotrail"
    path.write_bytes(gzip.decompress((RELEASED / "format-1-team.ontotrail.gz").read_bytes()))
    return path


@pytest.fixture
def remote(tmp_path, monkeypatch):
    remote = Checkout(tmp_path / "remote.git", "--bare")
    remote("fetch", RELEASED / "format-1-remote.bundle", "refs/heads/*:refs/heads/*")
    monkeypatch.setenv("GIT_CONFIG_COUNT", "1")
    monkeypatch.setenv("GIT_CONFIG_KEY_0", f"url.{remote.folder.as_uri()}.insteadOf")
    monkeypatch.setenv("GIT_CONFIG_VALUE_0", URL)
    return remote


def test_the_repository_opens_whole(path):
    with Repository.open(path) as repository:
        assert repository.verify() == []
        assert checksums(repository) == PUSHED | NOT_PUSHED
        assert repository.version("v1").provenance.startswith("urn:git:commit:")


def test_a_download_is_still_at_hand_for_a_new_model(path, tmp_path):
    with Repository.open(path) as repository:
        shed = write(tmp_path / "shed.ttl", f"<urn:x:shed> a owl:Ontology ; owl:imports <{FEED}> .")
        assert b"meadow hay" in repository.imports(repository.commit(shed, model="shed"))[FEED]


def test_an_import_from_git_goes_on_where_it_stopped(cli, path, tmp_path):
    checkout = Checkout(tmp_path / "checkout")
    checkout("fetch", "--update-head-ok", RELEASED / "format-1-checkout.bundle", "refs/*:refs/*")
    checkout("reset", "--hard")
    checkout.commit(':Goat a owl:Class ; rdfs:label "goat" . :Owl a owl:Class .', "Add Owl")
    assert "1 version taken" in cli("import-git", path, checkout.folder, "zoo.ttl", "--model", "zoo").err
    with Repository.open(path) as repository:
        newest = repository.version("main", model="zoo")
        assert (newest.message, newest.parents[0][:8]) == ("Add Owl", "c4f2d753")
        assert sorted(repository.branches(model="zoo")) == ["birds", "main"]


def test_the_remembered_remote_takes_what_was_not_pushed(cli, path, remote):
    # Without the remembered state, this push would be refused until after a pull.
    assert "Pushed 1 version" in cli("push", path).err
    assert ":Loft" in remote("show", "main:default/barn/barn.ttl")
    assert "0 new versions" in cli("pull", path).err


def test_the_remote_clones_whole(cli, remote, tmp_path):
    path = tmp_path / "clone.ontotrail"
    with Repository.clone(URL, path) as repository:
        assert repository.verify() == []
        assert checksums(repository) == PUSHED
        assert b"meadow hay" in repository.imports("b1")[FEED]
        with pytest.raises(LockedError):
            repository.commit(write(tmp_path / "zoo.ttl", ":Pig a owl:Class ."))
    review = cli("review", path, "v1", "main", "--model", "zoo").out
    assert "[x] pig" in review
    assert "Why a pig?" in review
    assert json.loads(remote("show", "ontotrail-data:state.json"))["format"] == 1

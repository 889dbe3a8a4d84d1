"""New faults, and the comment on a branch."""

import pytest

from ontotrail import core
from ontotrail.core.errors import OntotrailError
from support import write
from support.editor import GOAT, Editor
from support.git import needs_git

KID = ':Kid a owl:Class ; rdfs:label "goat" .'


def test_faults_follow_a_file_of_settings_and_are_refused_if_a_check_cannot_run(tmp_path):
    old, new = write(tmp_path / "old.ttl", GOAT), write(tmp_path / "new.ttl", GOAT + KID)
    settings = tmp_path / "rules.toml"
    settings.write_text('[checks]\nduplicate_label = "info"')
    assert [fault["level"] for fault in core.compare(old, new).faults()] == ["error"]
    assert [fault["level"] for fault in core.compare(old, new, settings=settings).faults()] == ["info"]
    settings.write_text('[checks.queries.x]\nquery = "SELECT"')
    with pytest.raises(OntotrailError, match="did not run"):
        core.compare(old, new, settings=settings).faults()


@needs_git
def test_a_commit_logs_its_faults_and_its_branch_fails_the_gate(tmp_path, caplog):
    git = Editor.with_ontology(tmp_path / "zoo")
    git("switch", "--create", "kids")
    git.put({"zoo.ttl": GOAT + KID})
    with core.Repository.open(git.folder) as repository:
        repository.commit(message="Add the kid")
        assert "duplicate_label" in caplog.text
        text, passes = repository.pull_request()
        assert "New faults (1)" in text
        assert not passes
        assert repository.pull_request("main", "kids", fail_on_fault="never")[1]

"""One story, told through the window, the command line and the API, leaves the same history and working file."""

import json
from typing import NamedTuple

import pytest
from PySide6.QtWidgets import QLineEdit

from ontotrail.core import Repository
from support import document, term, write

GOAT = ':Goat a owl:Class ;\n    rdfs:label "goat" .\n'
PIG, HEN, OWL = (f"\n:{name} a owl:Class .\n" for name in ("Pig", "Hen", "Owl"))
PATCH = f'TX .\nA {term("Goat")} <http://www.w3.org/2000/01/rdf-schema#comment> "climbs" .\nTC .\n'


class Front:
    def __init__(self, folder):
        folder.mkdir()
        self.path = folder / "zoo.ontotrail"
        self.file = folder / "zoo.ttl"
        self.patch_file = folder / "climbs.rdfp"
        self.patch_file.write_text(PATCH)
        Repository.create(self.path).close()

    def type(self, turtle):
        """Adds to whatever the working file holds now, as an editor would."""
        self.file.write_text(self.file.read_text() + turtle)


def id_of_change(report, name):
    (entity,) = [entity for entity in report["entities"] if entity["iri"].endswith(name)]
    return entity["changes"][0]["id"]


class Api(Front):
    def __init__(self, folder):
        super().__init__(folder)
        self.repository = Repository.open(self.path)

    def save(self, label):
        self.repository.commit(self.file, f"Save {label}", label=label)

    def restore(self, label):
        self.repository.restore(label)

    def patch(self):
        self.repository.commit_patch(PATCH, "Apply climbs.rdfp")

    def branch(self, name):
        self.repository.create_branch(name, "main")
        self.repository.switch(name)

    def switch(self, name):
        self.repository.switch(name)

    def merge(self, name):
        assert self.repository.merge(name).conflicts == ()

    def revert(self, old, new, name):
        change = id_of_change(self.repository.diff(old, new).to_dict(), name)
        self.repository.revert([change], between=(old, new))


class CommandLine(Front):
    def __init__(self, folder, cli):
        super().__init__(folder)
        self.cli = cli

    def save(self, label):
        self.cli("commit", self.path, self.file, "-m", f"Save {label}", "--label", label)

    def restore(self, label):
        self.cli("restore", self.path, label)

    def patch(self):
        self.cli("commit-patch", self.path, self.patch_file, "-m", "Apply climbs.rdfp")

    def branch(self, name):
        self.cli("branch", self.path, name)
        self.cli("switch", self.path, name)

    def switch(self, name):
        self.cli("switch", self.path, name)

    def merge(self, name):
        self.cli("merge", self.path, name)

    def revert(self, old, new, name):
        report = json.loads(self.cli("diff", old, new, "--repo", self.path, "--format", "json", status=1).out)
        self.cli("revert", self.path, id_of_change(report, name), "--between", old, new)


class Window(Front):
    def __init__(self, folder, user):
        super().__init__(folder)
        self.user = user
        user.drop(self.path)

    def save(self, label):
        user = self.user
        user.answers = [self.file]
        user.click("Save version")
        user.dialog.message.setPlainText(f"Save {label}")
        user.dialog.label.setText(label)
        user.click("Save version", user.dialog)

    def restore(self, label):
        self.user.click_version(label)
        self.user.menu("Restore as a new version")
        self.user.click("Restore", self.user.dialog)

    def patch(self):
        self.user.answers = [self.patch_file]
        self.user.menu("Save a patch as a version")

    def branch(self, name):
        user = self.user
        user.click_version(user.workspace.history.head.name)
        user.menu("New branch from this version")
        user.dialog.findChild(QLineEdit).setText(name)
        user.click("Create branch", user.dialog)

    def _on_branch(self, name, button):
        user = self.user
        user.menu("Branches")
        user.dialog.table.selectRow(list(user.workspace.history.graph.heads).index(name))
        user.click(button, user.dialog)

    def switch(self, name):
        self._on_branch(name, "Switch to it")

    def merge(self, name):
        self._on_branch(name, "Merge it")
        self.user.click("Finish merge…")
        self.user.click("Save the merge", self.user.dialog)

    def revert(self, old, new, name):
        user = self.user
        user.click_version(new)
        assert user.shown()[0] == old
        user.workspace.select_entity(term(name))
        user.settle()
        user.menu("Revert in the working file")
        user.click("Revert", user.dialog)


class Told(NamedTuple):
    # For each version, oldest first: its message, label, branch, the places of its parents, and its document.
    versions: list
    # What the working file held after each step.
    working_files: list
    other_files: list


def tell_story(front):
    working_files = []

    def step(act, *arguments):
        act(*arguments)
        working_files.append(front.file.read_text())

    write(front.file, GOAT)
    step(front.save, "v1")
    front.type(PIG)
    step(front.save, "v2")
    step(front.restore, "v1")
    step(front.patch)
    step(front.branch, "birds")
    front.type(HEN)
    step(front.save, "hen")
    step(front.switch, "main")
    front.type(OWL)
    step(front.save, "owl")
    front.type(PIG)
    step(front.save, "pig")
    step(front.merge, "birds")
    step(front.revert, "owl", "pig", "Pig")
    step(front.save, "last")

    with Repository.open(front.path) as repository:
        log = repository.log()[::-1]
        places = {version.id: place for place, version in enumerate(log)}
        versions = []
        for version in log:
            parents = [places[parent] for parent in version.parents]
            versions.append((version.message, version.label, version.branch, parents, repository.document(version)))
    return Told(versions, working_files, sorted(path.name for path in front.path.parent.iterdir()))


@pytest.fixture
def by_api(tmp_path):
    front = Api(tmp_path / "api")
    with front.repository:
        return tell_story(front)


def test_the_story_ends_as_it_should(by_api):
    assert [(message, parents) for message, _, _, parents, _ in by_api.versions] == [
        ("Save v1", []),
        ("Save v2", [0]),
        ("Restore v1", [1]),
        ("Apply climbs.rdfp", [2]),
        ("Save hen", [3]),
        ("Save owl", [3]),
        ("Save pig", [5]),
        ("Merge birds into main", [6, 4]),
        ("Save last", [7]),
    ]
    assert by_api.working_files[2].encode() == document(GOAT)
    last = by_api.working_files[-1]
    assert [word in last for word in ("climbs", ":Hen", ":Owl", ":Pig")] == [True, True, True, False]
    assert by_api.other_files == ["climbs.rdfp", "zoo.ontotrail", "zoo.ttl"]


def test_the_command_line_tells_it_alike(by_api, cli, tmp_path):
    assert tell_story(CommandLine(tmp_path / "cli", cli)) == by_api


def test_the_window_tells_it_alike(by_api, user, tmp_path):
    assert tell_story(Window(tmp_path / "window", user)) == by_api

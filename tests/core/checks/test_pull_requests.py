"""The comment on a pull request, in the clones that CI makes, and the workflows that post it."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
import yaml
from markdown_it import MarkdownIt

from ontotrail.core.reports.comment import MARKER, pull_request_comment
from ontotrail.core.reports.content import Report
from ontotrail.core.reports.gate import Verdict
from support import review
from support.editor import BARN, GOAT, HEN, PIG, SHED, Editor
from support.git import needs_git
from support.hosts import hosting

pytestmark = needs_git
KID = ':Kid a owl:Class ; rdfs:label "goat" .'


@pytest.fixture(autouse=True)
def _outside_ci(monkeypatch):
    for name in ("GITHUB_BASE_REF", "GITHUB_ACTIONS", "GITLAB_CI", "CI_MERGE_REQUEST_TARGET_BRANCH_NAME"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def origin(tmp_path):
    """The branch `work` adds a pig and a shed in two modules. Meanwhile `main` gets a hen."""
    git = Editor.with_ontology(tmp_path / "origin")
    git("switch", "--create", "work")
    git.save({"zoo.ttl": GOAT + PIG})
    git.save({"more/stock.ttl": BARN + SHED})
    git("switch", "main")
    git.save({"birds.ttl": HEN})
    git("switch", "work")
    return git


def clone(origin, ref, *options):
    git = Editor(origin.folder.with_name("clone"))
    git("remote", "add", "origin", origin.folder.as_uri())
    git("fetch", *options, "origin", ref)
    git("checkout", "--detach", "FETCH_HEAD")
    return git


def is_of_the_branch_alone(text):
    return "**pig**" in text and "**shed**" in text and "**hen**" not in text and "**Passes.**" in text


def test_the_comment_is_on_all_modules_since_the_merge_base(origin, cli):
    text = cli("pr-comment", origin).out
    assert is_of_the_branch_alone(text)
    assert text.index("2 new terms") < text.index("<details>")
    cli("pr-comment", origin, "--fail-on", "compatible", status=1)


def test_the_gate_fails_on_a_breaking_change_or_a_fault_and_cannot_judge_a_broken_module(origin, cli):
    origin.save({"zoo.ttl": GOAT + KID, "ontotrail.toml": b'[checks]\nduplicate_label = "off"'})
    assert "1 new fault of the level error" in cli("pr-comment", origin, status=1).out
    cli("pr-comment", origin, "--fail-on-fault", "never")
    origin.save({"zoo.ttl": PIG})
    assert "a breaking change" in cli("pr-comment", origin, status=1).out
    origin.save({"zoo.ttl": GOAT + ":Oops a ["})
    text = cli("pr-comment", origin, status=2).out
    assert "**Incomplete:**" in text
    assert "zoo.ttl" in text
    assert "Passes" not in text


def test_the_targets_newest_rules_count_and_a_branch_cannot_blunt_a_querys_file(origin, cli):
    origin("switch", "main")
    origin.save({"ontotrail.toml": b'[checks.queries.no_pigs]\nfile = "q.rq"', "q.rq": b"SELECT * { ?s a :Nothing }"})
    origin.save({"q.rq": b'SELECT * { ?s rdfs:label "pig" }'})
    origin("switch", "work")
    assert "no\\_pigs" in cli("pr-comment", origin, status=1).out
    origin("merge", "main")
    origin.save({"q.rq": b"SELECT * { ?s a :Nothing }"})
    assert "no\\_pigs" in cli("pr-comment", origin, status=1).out


def test_a_branch_cannot_hide_a_change_by_its_choice_of_files(origin, cli):
    choice = {"ontotrail.toml": b'exclude = ["zoo.ttl"]'}
    origin("switch", "--create", "choice", "main")
    origin.save(choice)
    cli("pr-comment", origin)
    origin.save({"zoo.ttl": PIG})
    assert "it changes zoo.ttl" in cli("pr-comment", origin, status=2).out
    origin("switch", "main")
    origin.save({"ontotrail.toml": b"exclude = []"})
    origin("switch", "--create", "later")
    origin.save(choice | {"zoo.ttl": PIG})
    assert "a breaking change" in cli("pr-comment", origin, status=1).out


def test_a_branch_that_leaves_the_ontology_alone_passes(origin, cli):
    origin("switch", "--create", "notes", "main")
    origin.save({"README.md": b"More\n"})
    assert "changes no statement" in cli("pr-comment", origin, "--fail-on", "editorial").out


def test_a_shallow_clone_is_refused_until_it_may_fetch(origin, cli):
    git = clone(origin, "work", "--depth", "1")
    assert "no branch main" in cli("pr-comment", git, "--base", "main", status=2).err
    git("fetch", "--depth", "1", "origin", "main")
    assert "shallow clone" in cli("pr-comment", git, "--base", "main", status=2).err
    assert is_of_the_branch_alone(cli("pr-comment", git, "--base", "main", "--fetch").out)


def test_githubs_trial_merge_needs_a_depth_of_two_and_no_base(origin, cli, monkeypatch):
    origin("switch", "--create", "trial", "main")
    origin("merge", "work", "--message", f"Merge {origin.head('work')} into {origin.head('main')}")
    monkeypatch.setenv("GITHUB_BASE_REF", "main")
    assert is_of_the_branch_alone(cli("pr-comment", clone(origin, "trial", "--depth", "2")).out)


def comment_on(old, new):
    return pull_request_comment(Report(review(old, new)), Verdict([], []), "main")


def test_a_long_comment_is_cut_between_entries_and_says_by_how_much():
    terms = [f':T{number} a owl:Class ; rdfs:label "{"🐖*" * 20} {number}" .' for number in range(1200)]
    text = comment_on(GOAT + PIG, GOAT + KID + "".join(terms) + f':Long a owl:Class ; rdfs:label "{"@a" * 50_000}" .')
    assert 60_000 < len(text.encode("utf-16-le")) // 2 <= 65_536
    lists = re.findall(r"<summary>.* \(([\d,]+)\)</summary>\n\n((?:.+\n)+)\n</details>", text)
    assert len(lists) == text.count("<details>") > 2
    left_out = sum(int(count.replace(",", "")) - entries.count("- **") for count, entries in lists)
    assert f"{left_out:,} of the entries" in text
    assert "**pig**" in text
    assert "duplicate\\_label" in text


@pytest.mark.parametrize(
    "label",
    [
        "@team #12 GH-3 !4 :tada:",
        "</details><img src=x>",
        "[a](http://b.c) www.d.e",
        "a\n/close\n# b",
        " `*_~~ \\",
        "1. x",
    ],
)
def test_a_label_stays_text(label):
    literal = json.dumps(label)
    text = comment_on(
        GOAT + PIG, f"{GOAT} :Odd a owl:Class ; rdfs:label {literal} . :Even a :Odd ; rdfs:label {literal} ."
    )
    page = MarkdownIt("commonmark").enable("strikethrough").render(text)
    assert set(re.findall(r"<(\w+)", page)) <= {"h2", "p", "strong", "em", "ul", "li", "sub", "details", "summary"}
    assert page.count("<details>") == page.count("</details>")
    assert not re.search(r"@\w|[#!]\d|GH-\d|:tada:|://|www\.\w|^/|\*\*", page, re.MULTILINE)


def scripts_of(host, workflow):
    """Returns the job's variables and its scripts."""
    if host == "gitlab":
        job = workflow["ontology-review"]
        return job["variables"], job["script"]
    job = workflow["jobs"]["review"]
    return job["env"], [step["run"] for step in job["steps"] if "run" in step]


@pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="the workflows' scripts are for bash")
@pytest.mark.parametrize("host", ["github", "gitlab"])
def test_a_workflows_scripts_install_review_post_and_gate(origin, cli, tmp_path, host):
    base = "x$(touch${IFS}ran);'\"y"
    origin("branch", base, "main")
    origin.save({"zoo.ttl": GOAT + KID})
    git = clone(origin, "work")
    if host == "github":
        git("fetch", "origin")
    path = cli("ci-setup", git, host, "--install", "git+file:///my copy@v2").out.strip()
    variables, scripts = scripts_of(host, yaml.safe_load((git.folder / path).read_text()))
    assert not any("${{" in script for script in scripts)
    tools = {
        "pip": 'printf "%s\\n" "$@" > "$RUNNER_TEMP/pip"',
        "ontotrail-cli": 'exec "$PYTHON" -m ontotrail.core.cli "$@"',
    }
    (tmp_path / "bin").mkdir()
    for name, line in tools.items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{line}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    comments = []
    with hosting(host, comments) as api:
        env = os.environ | variables | job_variables(host, api) | {"ONTOTRAIL_SOURCE": "", "PYTHON": sys.executable}
        env |= {"GITHUB_BASE_REF": base, "CI_MERGE_REQUEST_TARGET_BRANCH_NAME": base, "CI_PROJECT_ID": "3"}
        env |= {"RUNNER_TEMP": str(tmp_path), "GITHUB_STEP_SUMMARY": str(tmp_path / "summary")}
        env["PATH"] = f"{tmp_path / 'bin'}{os.pathsep}{env['PATH']}"
        runs = [subprocess.run(["bash", "-ec", each], cwd=git.folder, env=env, check=False) for each in scripts]
    assert [run.returncode for run in runs] == ([0, 1, 0] if host == "github" else [0, 1])
    assert (tmp_path / "pip").read_text().splitlines() == ["install", "--", "git+file:///my copy@v2"]
    kept = tmp_path / "summary" if host == "github" else git.folder / "ontology-review.md"
    assert [comment["body"] for comment in comments] == [kept.read_text()]
    assert "**Fails:**" in kept.read_text()
    assert not (git.folder / "ran").exists()


def job_variables(host, api):
    if host == "github":
        variables = {
            "GITHUB_ACTIONS": "true",
            "GITHUB_API_URL": api,
            "GITHUB_REPOSITORY": "team/zoo",
            "PULL_REQUEST": "7",
        }
    else:
        variables = {"GITLAB_CI": "true", "CI_API_V4_URL": api}
        variables |= {"CI_MERGE_REQUEST_PROJECT_ID": "3", "CI_MERGE_REQUEST_IID": "7"}
    return variables | {"ONTOTRAIL_TOKEN": "writer"}


@pytest.mark.parametrize("host", ["github", "gitlab"])
def test_posting_keeps_one_comment_of_its_own_and_lets_a_fork_pass(cli, tmp_path, monkeypatch, host):
    comments = [{"id": number, "body": f"{MARKER} pasted", "user": {"id": 2}} for number in range(120)]
    file = tmp_path / "comment.md"

    def post(text):
        file.write_text(text, "utf-8")
        return cli("pr-post", file).err

    with hosting(host, comments) as api:
        for name, value in job_variables(host, api).items():
            monkeypatch.setenv(name, value)
        assert "did not change" in post(comment_on(GOAT, GOAT))
        assert "added" in post(comment_on(GOAT, GOAT + PIG))
        assert "updated" in post(comment_on(GOAT, GOAT))
        for token in ("reader", ""):
            monkeypatch.setenv("ONTOTRAIL_TOKEN", token)
            assert "fork" in post(comment_on(GOAT, GOAT + HEN))
    assert [comment["body"] for comment in comments[119:]] == [f"{MARKER} pasted", comment_on(GOAT, GOAT)]


def test_the_comment_replaces_no_repository_and_no_unsaved_work(origin, cli, tmp_path):
    cli("init", tmp_path / "zoo.ontotrail")
    assert "is a repository" in cli("pr-comment", origin, "-o", tmp_path / "zoo.ontotrail", status=2).err
    (tmp_path / "draft.md").write_text("Mine")
    assert "draft.unsaved-" in cli("pr-comment", origin, "-o", tmp_path / "draft.md").err

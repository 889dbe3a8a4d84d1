"""The verbs for a pull request: its comment and its verdict, posting that comment, and the workflows that do both."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from ..checkout.proposal import Proposal, fetch_history, find_proposal, hidden_files, target_named_by_host
from ..checkout.store import CheckoutStore
from ..checks.faults import Level
from ..checks.plan import Plan, Ranges
from ..errors import ArgumentError, OntotrailError, ReadError
from ..files import free_name
from ..git.comments import put_comment, thread_of_this_run
from ..modules.settings import SETTINGS_FILE, SettingsFile
from ..phrases import listed
from ..progress import Progress, silent
from ..reports.comment import MARKER, NOTHING_CHANGED, pull_request_comment
from ..reports.gate import Gate, judge
from ..review.changes import Grade
from ..syntax.archives import load
from .browse_branches import default_target
from .check_plan import RuleSource, creators_between, file_in_commit, plan_checks, ranges_in_commit
from .compare import compare, overrides_for
from .output import Written, write_output
from .project import project_of_version
from .source import Source
from .states import OntologyState, empty_state, state_of_version

__all__ = ["NEVER", "WORKFLOWS", "Comment", "comment_on_branch", "gate_named", "post_comment", "write_workflow"]

# Where each host's workflow goes. GitLab's one file is the project's own, and includes this.
WORKFLOWS = {"github": ".github/workflows/ontotrail.yml", "gitlab": ".gitlab/ontotrail.yml"}
NEVER = "never"
_DEFAULT_GATE = Gate()
_SOURCE_PLACE = 'DEFAULT_SOURCE: ""'
_SHORT = 10


class Comment(NamedTuple):
    """The comment on a pull request, and its verdict."""

    text: str
    # Why it fails the gate, and why it could not be judged in full. It passes only if both are empty.
    reasons: list[str]
    doubts: list[str]


def gate_named(grade: str, level: str) -> Gate:
    for word, choices in ((grade, [*Grade, NEVER]), (level, [*Level, NEVER])):
        if word not in choices:
            raise ArgumentError(f"a gate cannot fail on {word!r}; choose from {', '.join(choices)}")
    return Gate(None if grade == NEVER else Grade(grade), None if level == NEVER else Level(level))


def comment_on_branch(
    source: Source,
    base: str | None = None,
    head: str = "HEAD",
    gate: Gate = _DEFAULT_GATE,
    *,
    fetch: bool = False,
    progress: Progress = silent,
) -> Comment:
    """Reviews what `head` changed since it left `base`. The settings of `base` count as they are now."""
    store = _checkout(source)
    base = base or target_named_by_host() or default_target(source, source.model())
    if fetch:
        fetch_history(store, base, head)
    proposal = find_proposal(store, base, head)
    old, new = (_state_at(source, commit) for commit in (proposal.start, proposal.head))
    target = store.version_at(proposal.target)
    judging = replace(old, project=project_of_version(source, target), version=target) if target else old
    checks = _plan(source, proposal, old, new)
    report = compare(old, new, overrides=overrides_for(judging, new), checks=checks, progress=progress)
    report.titles = (proposal.start[:_SHORT], proposal.head[:_SHORT])
    for _ in report.review.all_changes(progress):
        pass
    verdict = judge(report, gate)
    if hidden := hidden_files(store, proposal):
        verdict.doubts.append(f"it changes {listed(hidden)}, which its new {SETTINGS_FILE} takes out of the review")
    return Comment(pull_request_comment(report, verdict, base), verdict.reasons, verdict.doubts)


def _checkout(source: Source) -> CheckoutStore:
    if not isinstance(source.store, CheckoutStore):
        raise OntotrailError(f"{source.path} is no git checkout, so it has no pull requests")
    return source.store


def _state_at(source: Source, commit: str) -> OntologyState:
    version = _checkout(source).version_at(commit)
    return state_of_version(source, version) if version else empty_state()


def _plan(source: Source, proposal: Proposal, old: OntologyState, new: OntologyState) -> Plan:
    """Takes the rules and the id ranges of the target as it is now, and those of the branch."""
    of_target, of_branch = _rules(source, proposal)
    if proposal.target != proposal.start and _has_queries(of_target):
        of_target = of_target._replace(prefixes=_state_at(source, proposal.target).ontology.prefixes)

    def ranges() -> tuple[Ranges, Ranges]:
        return ranges_in_commit(source, proposal.target, old, new), ranges_in_commit(source, proposal.head, old, new)

    return replace(plan_checks(old, new, (of_target, of_branch)), id_ranges=ranges, creators=creators_between(old, new))


def _has_queries(rules: RuleSource) -> bool:
    """Only then is it worth reading the target's ontology."""
    try:
        settings = rules.settings()
        return bool(settings and settings.table("checks").get("queries"))
    except ReadError:
        # The plan names it.
        return False


def _rules(source: Source, proposal: Proposal) -> tuple[RuleSource, RuleSource]:
    """A commit that changes only a query's file makes no version, so the rules are read from the very commits."""

    def settings(commit: str) -> SettingsFile | None:
        if not _checkout(source).git.answer("rev-parse", "-q", "--verify", f"{commit}:{SETTINGS_FILE}"):
            return None
        return SettingsFile(f"{commit[:_SHORT]}/{SETTINGS_FILE}", file_in_commit(source, commit, SETTINGS_FILE))

    def rules_at(commit: str) -> RuleSource:
        return RuleSource(partial(settings, commit), partial(file_in_commit, source, commit))

    return rules_at(proposal.target), rules_at(proposal.head)


def post_comment(file: Path) -> str:
    """Puts a comment on the pull request that this job of CI runs for, in place of the last one. Says what it did."""
    text = load(file).decode(errors="replace")
    if not text.startswith(MARKER):
        raise OntotrailError(f"{file} is no comment that 'ontotrail-cli pr-comment' wrote")
    return put_comment(thread_of_this_run(), text, MARKER, may_add=NOTHING_CHANGED not in text)


def write_workflow(source: Source, host: str, install: str = "") -> Written:
    """Writes a host's workflow into a checkout. `install` is what pip installs from, unless a variable there says."""
    _checkout(source)
    if host not in WORKFLOWS:
        raise OntotrailError(f"there is no workflow for {host!r}; choose from {', '.join(WORKFLOWS)}")
    if "$" in install or not install.isprintable():
        raise OntotrailError("the source to install from must be one line without $, which the host would expand")
    if re.search(r"://[^/@]*:[^/@]*@", install):
        raise OntotrailError("the source holds a password, so set it as the variable ONTOTRAIL_SOURCE on the host")
    text = (files("ontotrail.resources") / "workflows" / f"{host}.yml").read_text("utf-8")
    text = text.replace(_SOURCE_PLACE, f"DEFAULT_SOURCE: {json.dumps(install, ensure_ascii=False)}")
    path = source.path / WORKFLOWS[host]
    path.parent.mkdir(parents=True, exist_ok=True)
    written = write_output(path, text.encode(), source=source, kind="workflow")
    if written.kept is None:
        return written
    # GitHub runs every .yml file in that folder.
    return written._replace(kept=written.kept.rename(free_name(written.kept.with_name(f"{written.kept.name}.txt"))))

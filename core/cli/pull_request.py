"""Commands for pull requests: pr-comment, pr-post and ci-setup."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..phrases import listed
from ..progress import on_terminal
from ..review.changes import Grade
from ..verbs.faults import Level
from ..verbs.output import refuse_repository
from ..verbs.pull_request import NEVER, WORKFLOWS, comment_on_branch, gate_named, post_comment, write_workflow
from ..verbs.source import Source
from .common import DIFFERENCE, ERROR, SUCCESS, Arguments, advise_on_checkout, command, note, put, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "pr-comment", run_comment, repository=False)
    parser.add_argument("checkout", metavar="CHECKOUT", type=Path, help="a git checkout")
    base = "the branch to merge into (default: the one that CI names, or the remote's default one, or main)"
    parser.add_argument("--base", metavar="REF", help=base)
    parser.add_argument("--head", metavar="REF", default="HEAD", help="the branch to review (default: HEAD)")
    grades, levels = [*map(str, Grade), NEVER], [*map(str, Level), NEVER]
    parser.add_argument(
        "--fail-on", choices=grades, default="breaking", help="exit with 1 for a change this grave (default: breaking)"
    )
    parser.add_argument(
        "--fail-on-fault",
        choices=levels,
        default="error",
        help="exit with 1 for a new fault this grave (default: error)",
    )
    parser.add_argument("--fetch", action="store_true", help="first fetch the base, and what a shallow clone lacks")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, default=Path("-"), help="write the comment here")

    parser = command(commands, "pr-post", run_post, repository=False)
    parser.add_argument("file", metavar="FILE", type=Path, help="what pr-comment wrote")

    parser = command(commands, "ci-setup", run_setup, repository=False)
    parser.add_argument("checkout", metavar="CHECKOUT", type=Path, help="a git checkout")
    parser.add_argument("host", choices=list(WORKFLOWS), help="where the project is hosted")
    install = "what pip installs Ontotrail from, unless the variable ONTOTRAIL_SOURCE on the host says"
    parser.add_argument("--install", metavar="SOURCE", default="", help=install)


def run_comment(arguments: Arguments) -> int:
    """Write the comment for a branch's pull request. Exits with 1 if it fails the gate, and 2 if that is not known."""
    refuse_repository(arguments.output)
    gate = gate_named(arguments.fail_on, arguments.fail_on_fault)
    with Source.open(arguments.checkout) as source:
        comment = comment_on_branch(
            source, arguments.base, arguments.head, gate, fetch=arguments.fetch, progress=on_terminal
        )
        advise_on_checkout(source)
        put(comment.text.encode(errors="replace"), arguments.output, source, kind="report")
    if comment.reasons:
        note(f"The branch brings {listed(comment.reasons)}.")
    if comment.doubts:
        note(f"error: {listed(comment.doubts)}")
        return ERROR
    return DIFFERENCE if comment.reasons else SUCCESS


def run_post(arguments: Arguments) -> int:
    """In a job of GitHub or GitLab, put a comment on the pull request in place of the last one."""
    note(post_comment(arguments.file))
    return SUCCESS


def run_setup(arguments: Arguments) -> int:
    """Write the workflow that comments on each pull request into a checkout, and print its path."""
    with Source.open(arguments.checkout) as source:
        written = write_workflow(source, arguments.host, arguments.install)
    if written.note:
        note(written.note)
    say(str(written.path))
    if not arguments.install:
        note("On the host, set the variable ONTOTRAIL_SOURCE to what pip installs Ontotrail from.")
    if arguments.host == "gitlab":
        note(f"In .gitlab-ci.yml, list {WORKFLOWS['gitlab']} under 'include:'.")
        note("Set the masked variable ONTOTRAIL_TOKEN to a project access token with the scope api.")
    return SUCCESS

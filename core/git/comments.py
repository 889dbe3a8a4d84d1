"""Keeps one comment on a pull request up to date, through the API of GitHub or GitLab."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from ..errors import OntotrailError
from ..network import StatusError, request
from ..progress import silent

_PAGE_SIZE = 100
_NOT_ALLOWED = (401, 403)


class Thread(NamedTuple):
    """The comments of one pull request."""

    api: str
    comments_url: str
    # With a comment's id behind it, the address of that comment.
    comment_url: str
    token: str
    edit_method: str


def thread_of_this_run() -> Thread:
    """Reads what the host tells a job of CI, and what the workflow passes on."""
    if os.environ.get("GITLAB_CI"):
        api, project, number = map(_variable, ("CI_API_V4_URL", "CI_MERGE_REQUEST_PROJECT_ID", "CI_MERGE_REQUEST_IID"))
        notes = f"{api}/projects/{project}/merge_requests/{number}/notes"
        return Thread(api, notes, notes, os.environ.get("ONTOTRAIL_TOKEN", ""), "PUT")
    if os.environ.get("GITHUB_ACTIONS"):
        api, repository, number = map(_variable, ("GITHUB_API_URL", "GITHUB_REPOSITORY", "PULL_REQUEST"))
        issues = f"{api}/repos/{repository}/issues"
        token = os.environ.get("ONTOTRAIL_TOKEN", "")
        return Thread(api, f"{issues}/{number}/comments", f"{issues}/comments", token, "PATCH")
    raise OntotrailError("a comment can be posted only from a job of GitHub Actions or GitLab CI")


def _variable(name: str) -> str:
    if not os.environ.get(name):
        raise OntotrailError(f"the variable {name} is not set, so the pull request is not known")
    return os.environ[name]


def put_comment(thread: Thread, text: str, marker: str, *, may_add: bool) -> str:
    """Replaces the token's own comment that starts with the marker, or else adds one. Says what it did."""
    if not thread.token:
        return "Nothing was posted, since ONTOTRAIL_TOKEN is not set, as is usual for a fork."
    try:
        user = _user_id(thread)
        for comment in _comments(thread):
            if (comment.get("body") or "").startswith(marker) and _is_by(comment, user):
                _call(thread, thread.edit_method, f"{thread.comment_url}/{int(comment['id'])}", text)
                return "The comment was updated."
        if not may_add:
            return "Nothing was posted, since the ontology did not change."
        _call(thread, "POST", thread.comments_url, text)
    except StatusError as error:
        if error.status not in _NOT_ALLOWED:
            raise
        return f"Nothing was posted, since the token may not comment, as is usual for a fork ({error})."
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise OntotrailError(f"{thread.comments_url}: the answer is no list of comments") from error
    return "The comment was added."


def _user_id(thread: Thread) -> object:
    """The token that GitHub gives a job is nobody's, and may not ask."""
    try:
        return _call(thread, "GET", f"{thread.api}/user")["id"]
    except StatusError as error:
        if error.status not in _NOT_ALLOWED:
            raise
        return None


def _is_by(comment: dict[str, Any], user: object) -> bool:
    """Someone may have pasted the same comment by hand, and theirs is left alone."""
    author = comment.get("user") or comment.get("author") or {}
    if user is None:
        return bool(author.get("login") == "github-actions[bot]")
    return bool(author.get("id") == user)


def _comments(thread: Thread) -> Iterator[dict[str, Any]]:
    for page in count(1):
        comments = _call(thread, "GET", f"{thread.comments_url}?per_page={_PAGE_SIZE}&page={page}")
        yield from comments
        if len(comments) < _PAGE_SIZE:
            return


def _call(thread: Thread, method: str, url: str, text: str | None = None) -> Any:
    headers = {"Authorization": f"Bearer {thread.token}", "Content-Type": "application/json"}
    body = None if text is None else json.dumps({"body": text}).encode()
    return json.loads(request(url, silent, method, headers, body))

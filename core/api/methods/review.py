"""Comparing versions, and following an entity through them."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from ...errors import ArgumentError
from ...store.records import Version
from ...verbs import trace
from ...verbs.discard import discard
from ...verbs.merge_base import merge_base
from ...verbs.revert import revert
from ...verbs.states import state_of_version
from ..diffs import Diff, diff_of, require_text
from .base import Methods


class ReviewMethods(Methods):
    """The methods of a `Repository` that tell what changed, and when."""

    def diff(
        self, old: Version | str, new: Version | str, *, model: str | None = None, semantic: str | None = None
    ) -> Diff:
        """Compares two versions. Use the result while the repository is open. `semantic` is rdfs or owl."""
        old_state = state_of_version(self._source, self._version(old, model))
        new_state = state_of_version(self._source, self._version(new, model))
        return diff_of(old_state, new_state, semantic=semantic)

    def merge_base(self, target: str, branch: str, *, model: str | None = None) -> Version | None:
        """Returns the version at which a branch left another, or None if the ontology began after that."""
        require_text(target, "target")
        require_text(branch, "branch")
        return merge_base(self._source, target, branch, model)

    def pull_request(
        self, base: str | None = None, head: str = "HEAD", *, fail_on: str = "breaking", fail_on_fault: str = "error"
    ) -> tuple[str, bool]:
        """In a checkout, returns the comment for a branch's pull request, and whether the branch passes the gate."""
        from ...verbs.pull_request import comment_on_branch, gate_named

        require_text(head, "head")
        if base is not None:
            require_text(base, "base")
        comment = comment_on_branch(self._source, base, head, gate_named(fail_on, fail_on_fault))
        return comment.text, not (comment.reasons or comment.doubts)

    def history(self, entity: str, *, model: str | None = None) -> list[Version]:
        """Returns the versions that touched an entity, through its renames, newest first. It is an IRI or a name."""
        require_text(entity, "entity")
        found = trace.entity_history(self._source, self._source.model(model), entity)
        return [touch.version for touch in found.touches]

    def blame(self, entity: str, ref: Version | str, *, model: str | None = None) -> dict[str, Version]:
        """Returns each statement about an entity, as it reads, with the version that brought it."""
        require_text(entity, "entity")
        origins = trace.blame(self._source, self._version(ref, model), entity)
        return {origin.line: origin.version for origin in origins}

    def discard(self, paths: Iterable[str] | None = None, *, model: str | None = None) -> list[str]:
        """Drops the unsaved changes of all files, or of those at these paths from the top, and returns the paths."""
        if paths is None:
            return discard(self._source, self._source.model(model)).paths
        named = [paths] if isinstance(paths, str) else list(paths)
        return discard(self._source, self._source.model(model), named).paths if named else []

    def revert(
        self,
        changes: Iterable[str],
        *,
        between: tuple[Version | str, Version | str] | None = None,
        model: str | None = None,
    ) -> Path | None:
        """Takes changes back in the working file: unsaved ones, or those between two versions.

        They are given by the ids in a diff. If the file held unsaved work, returns the copy that keeps it.
        """
        if isinstance(changes, str):
            changes = [changes]
        if between is None:
            return revert(self._source, self._source.newest(self._source.model(model)), None, list(changes)).kept
        if len(between) != 2:
            raise ArgumentError(f"revert: between must be two references, and cannot be {between!r}")
        old, new = (self._version(ref, model) for ref in between)
        return revert(self._source, old, new, list(changes)).kept

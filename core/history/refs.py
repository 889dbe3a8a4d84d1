"""Finds the version that a reference names."""

import re
from contextlib import suppress
from datetime import datetime

from ..errors import NotFoundError, OntotrailError, RepositoryError
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .dates import day_text, moment_of

# The provenance of a version from git starts so.
GIT_COMMIT = "urn:git:commit:"
_ANCESTOR = re.compile(r"(.+)~(\d{0,9})")
_AS_KNOWN = re.compile(r"(.*@[^@]+)@([^@]+)")
_ID_PREFIX = re.compile(r"(?:urn:ontotrail:version:)?([0-9a-f]{4,40})")


def checked_ref_name(name: str, what: str) -> str:
    name = name.strip()
    if not name or not name.isprintable() or name.startswith("@"):
        raise RepositoryError(f"{name!r} cannot be a {what}: it must be one line of text that does not start with @")
    return name


def moment_in(ref: str | None) -> datetime | None:
    """The date of `[BRANCH]@DATE`."""
    with suppress(OntotrailError):
        return moment_of(ref.split("@")[1], end_of_day=True) if ref and "@" in ref else None
    return None


def resolve(store: Store, ref: str, model: str | None = None) -> Version:
    """A branch, a label, an id or its start, or `[BRANCH]@DATE[@KNOWN]`; `REF~N` is its Nth parent."""
    models = store.catalogue.models()
    graphs = [store.graph(each) for each in (models if models and model is None else [store.catalogue.model(model)])]
    found = [version for graph in graphs if (version := find(graph, ref))]
    if not found and (match := _AS_KNOWN.fullmatch(ref)):
        known_at = moment_of(match[2], end_of_day=True)
        found = [version for graph in graphs if (version := find(store.graph(graph.model, known_at), match[1]))]
        if not found:
            raise NotFoundError(f"on {match[2]} no version was known to hold at {match[1].rpartition('@')[2]}")
    if len(found) == 1:
        return found[0]
    if found:
        raise NotFoundError(f"{ref!r} names a version in {len(found)} models; say which model is meant")
    if ref.startswith("@") and (dates := [v.valid_from for graph in graphs for v in graph.versions.values()]):
        raise NotFoundError(f"no version holds at {ref[1:]}; the first holds from {day_text(min(dates))}")
    raise NotFoundError(f"{store.path}: no version, label or branch is called {ref!r}")


def find(graph: VersionGraph, ref: str) -> Version | None:
    versions = graph.versions.values()
    if named := graph.heads.get(ref) or next((version for version in versions if version.label == ref), None):
        return named
    if match := _ANCESTOR.fullmatch(ref):
        line, steps = graph.line(find(graph, match[1])), int(match[2] or 1)
        return line[-1 - steps] if steps < len(line) else None
    branch, at, date = ref.rpartition("@")
    if at and (not branch or branch in graph.heads):
        moment = moment_of(date, end_of_day=True)
        holding = [
            version for version in graph.line(graph.heads.get(branch, graph.head)) if version.valid_from <= moment
        ]
        return max(reversed(holding), key=lambda version: version.valid_from, default=None)
    match = _ID_PREFIX.fullmatch(ref.lower())
    found = [version for version in versions if match and version.id.startswith(match[1])]
    found = found or [each for each in versions if match and (each.provenance or "").startswith(GIT_COMMIT + match[1])]
    if len(found) > 1:
        raise NotFoundError(f"{len(found)} version ids start with {ref}; give more of it")
    return found[0] if found else None

"""Finds the version that a reference names."""

import re
from datetime import datetime

from ..errors import NotFoundError, OntotrailError, RepositoryError
from ..phrases import did_you_mean
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .dates import day_text, moment_of

# The provenance of a version from git starts so.
GIT_COMMIT = "urn:git:commit:"
_ANCESTOR = re.compile(r"(.+)~(\d{0,9})")
_AS_KNOWN = re.compile(r"(.*@[^@]+)@([^@]+)")
_ID_PREFIX = re.compile(r"(?:urn:ontotrail:version:)?([0-9a-f]{4,64})")


def checked_ref_name(name: str, what: str) -> str:
    """Returns a label or a branch's name without outer spaces, or raises an error that calls it `what`."""
    name = name.strip()
    if not name or not name.isprintable() or name.startswith("@"):
        raise RepositoryError(f"{name!r} cannot be a {what}: it must be one line of text that does not start with @")
    return name


def moment_in(ref: str | None) -> datetime | None:
    """Returns the date of `[BRANCH]@DATE`, or None for any other reference."""
    if not ref or "@" not in ref:
        return None
    try:
        return moment_of(ref.split("@")[1], end_of_day=True)
    except OntotrailError:
        return None


def resolve(store: Store, ref: str, model: str | None = None) -> Version:
    """Finds a branch, a label, an id or its start, or `[BRANCH]@DATE[@KNOWN]`. `REF~N` is its Nth parent."""
    models = store.catalogue.models()
    if model is not None or not models:
        models = [store.catalogue.model(model)]
    if version := store.version_named(ref):
        return version
    graphs = [store.graph(each) for each in models]
    found = _find_in_each(graphs, ref)
    if not found and (match := _AS_KNOWN.fullmatch(ref)):
        dated_ref, known = match.groups()
        known_at = moment_of(known, end_of_day=True)
        found = _find_in_each([store.graph(each, known_at) for each in models], dated_ref)
        if not found:
            raise NotFoundError(f"on {known} no version was known to hold at {dated_ref.rpartition('@')[2]}")
    if len(found) == 1:
        return found[0]
    if found:
        raise NotFoundError(f"{ref!r} names a version in {len(found)} models; say which model is meant")
    if ref.startswith("@") and (earliest := _earliest_date(graphs)):
        raise NotFoundError(f"no version holds at {ref[1:]}; the first holds from {day_text(earliest)}")
    raise NotFoundError(f"{store.path}: no version, label or branch is called {ref!r}{_name_meant(graphs, ref)}")


def _name_meant(graphs: list[VersionGraph], ref: str) -> str:
    names: list[str] = []
    for graph in graphs:
        names += graph.heads
        names += [version.label for version in graph.versions.values() if version.label]
    # What follows the name, as in `main~2`, is no part of the mistake.
    typed = re.split(r"[~^@]", ref)[0]
    return "" if typed in names else did_you_mean(typed, names)


def find(graph: VersionGraph, ref: str) -> Version | None:
    """Looks a reference up in one model."""
    if ref in graph.heads:
        return graph.heads[ref]
    for version in graph.versions.values():
        if version.label == ref:
            return version
    if match := _ANCESTOR.fullmatch(ref):
        return _ancestor(graph, find(graph, match[1]), int(match[2] or 1))
    branch, at_sign, date = ref.rpartition("@")
    if at_sign and (not branch or branch in graph.heads):
        return _holding_at(graph, graph.heads.get(branch, graph.head), moment_of(date, end_of_day=True))
    return _with_id(graph, ref)


def _find_in_each(graphs: list[VersionGraph], ref: str) -> list[Version]:
    return [version for graph in graphs if (version := find(graph, ref))]


def _earliest_date(graphs: list[VersionGraph]) -> datetime | None:
    dates = []
    for graph in graphs:
        dates += [version.valid_from for version in graph.versions.values()]
    return min(dates, default=None)


def _ancestor(graph: VersionGraph, start: Version | None, steps: int) -> Version | None:
    line = graph.line(start)
    if steps >= len(line):
        return None
    return line[-1 - steps]


def _holding_at(graph: VersionGraph, head: Version | None, moment: datetime) -> Version | None:
    """Of two versions that hold from the same time, the one that was saved later wins."""
    started = [version for version in graph.line(head) if version.valid_from <= moment]
    return max(reversed(started), key=lambda version: version.valid_from, default=None)


def _with_id(graph: VersionGraph, ref: str) -> Version | None:
    """Finds a version by the start of its id, or else of the git commit that it came from."""
    match = _ID_PREFIX.fullmatch(ref.lower())
    if match is None:
        return None
    versions = graph.versions.values()
    found = [version for version in versions if version.id.startswith(match[1])]
    if not found:
        found = [version for version in versions if (version.provenance or "").startswith(GIT_COMMIT + match[1])]
    if len(found) > 1:
        raise NotFoundError(f"{len(found)} version ids start with {ref}; give more of it")
    return next(iter(found), None)

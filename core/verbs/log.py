"""Listing the versions of a repository."""

from typing import NamedTuple

from ..store.records import Model, Version
from .source import Source, announce_gaps
from .version_search import VersionSearch, search_versions


class LogEntry(NamedTuple):
    version: Version
    model: Model
    # The branches whose newest version it is.
    heads: list[str]
    # Statements, against its first parent.
    added: int
    removed: int
    # Its label, or all its tags in git.
    tags: list[str]
    # The terms that it changed of those that a search asked for.
    terms: list[str]


def log(
    source: Source, model: str | None = None, branch: str | None = None, search: VersionSearch | None = None
) -> list[LogEntry]:
    """Lists versions newest first, model by model. With `branch`, or any other REF, only it and its ancestors."""
    announce_gaps(source)
    if branch:
        last = source.version(branch, model)
        return _entries(source, source.model_of(last), search, last)
    if model:
        return _entries(source, source.model(model), search)
    entries = []
    for each in source.models():
        entries += _entries(source, each, search)
    return entries


def _entries(source: Source, model: Model, search: VersionSearch | None, last: Version | None = None) -> list[LogEntry]:
    graph = source.graph(model)
    sizes = source.store.sizes(graph)
    tags = source.store.tags(graph)
    versions = list(graph.versions.values())
    if last is not None:
        versions = graph.ancestry(last)
    found = {}
    if search:
        found = search_versions(source, graph, search)
        versions = [version for version in versions if version.id in found]
    entries = []
    for version in reversed(versions):
        heads = [name for name, head in graph.heads.items() if head is version]
        added, removed = sizes[version.id]
        own_tags = tags.get(version.id, [])
        entries.append(LogEntry(version, graph.model, heads, added, removed, own_tags, found.get(version.id, [])))
    return entries

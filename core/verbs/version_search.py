"""Finding versions by their message, their author, or a term that they changed."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..history.dates import day_text
from ..progress import Progress, silent
from ..store.records import Version
from ..store.versions import VersionGraph
from .source import Source

if TYPE_CHECKING:
    from ..review.tracer import Tracer

_FIELD = re.compile(r"(?:^|\s)(message|author|term):")
# Fewer characters of an id would be found in a few of any long history by chance.
_SHORTEST_ID = 4

# By the id of each version that was found, the names of the terms for which it was.
Found = dict[str, list[str]]


@dataclass(frozen=True, kw_only=True)
class VersionSearch:
    """A version must meet every part that is set, and with none set the search is false. Texts are in lower case."""

    # Words in its message, author, tags, id or date, or else the name of a term that it changed.
    anything: str = ""
    message: str = ""
    author: str = ""
    # Each is the name of a term that it changed.
    terms: tuple[str, ...] = ()
    only_releases: bool = False

    @classmethod
    def parse(cls, text: str, *, only_releases: bool = False) -> VersionSearch:
        """Reads a text such as `typo author:ann term:heart valve`. A field reaches to the next one."""
        anything, *fields = _FIELD.split(text.casefold().replace('"', " "))
        values: dict[str, list[str]] = {"message": [], "author": [], "term": []}
        for name, value in zip(fields[::2], fields[1::2], strict=True):
            if value.strip():
                values[name].append(" ".join(value.split()))
        return cls(
            anything=" ".join(anything.split()),
            message=" ".join(values["message"]),
            author=" ".join(values["author"]),
            terms=tuple(values["term"]),
            only_releases=only_releases,
        )

    def __bool__(self) -> bool:
        return self != VersionSearch()

    @property
    def needs_changes(self) -> bool:
        """Whether the answer depends on what the versions changed, which takes longer to find out."""
        return bool(self.anything or self.terms)

    def is_met_by_details(self, version: Version, tags: Sequence[str]) -> bool:
        """Tells whether a version is found whatever it changed."""
        return not self.terms and self.allows(version, tags) and self.is_described(version, tags)

    def allows(self, version: Version, tags: Sequence[str]) -> bool:
        if self.only_releases and not tags:
            return False
        return _has_words(version.message, self.message) and _has_words(version.author, self.author)

    def is_described(self, version: Version, tags: Sequence[str]) -> bool:
        details = "\n".join([version.message, version.author, *tags, day_text(version.valid_from)]).casefold()
        for word in self.anything.split():
            if word not in details and not (len(word) >= _SHORTEST_ID and version.id.startswith(word)):
                return False
        return True


def _has_words(text: str, words: str) -> bool:
    folded = text.casefold()
    return all(word in folded for word in words.split())


def search_versions(
    source: Source,
    graph: VersionGraph,
    search: VersionSearch,
    tracer: Tracer | None = None,
    progress: Progress = silent,
    *,
    language: str = "en",
) -> Found:
    """Finds versions, oldest first. Given the `tracer` of a history that is partly read, it reads no more of that."""

    def changing(text: str) -> Mapping[str, list[str]]:
        if not text:
            return {}
        # Listing versions does not need these, and must start quickly.
        from ..review.history_search import terms_changed
        from ..review.tracer import Tracer

        return terms_changed(source.store, graph, tracer or Tracer(source.store, graph), text, progress, language)

    tags = source.store.tags(graph)
    by_anything = changing(search.anything)
    by_terms = list(map(changing, search.terms))
    found = {}
    for id_, version in graph.versions.items():
        own_tags = tags.get(id_, ())
        if not search.allows(version, own_tags) or not all(id_ in each for each in by_terms):
            continue
        if id_ in by_anything or search.is_described(version, own_tags):
            names: list[str] = []
            for each in (*by_terms, by_anything):
                names += each.get(id_, ())
            found[id_] = list(dict.fromkeys(names))
    return found

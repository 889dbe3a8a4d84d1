"""What all the methods work on."""

from __future__ import annotations

from ...history.refs import resolve
from ...query.engine import Engine
from ...store.records import Version
from ...verbs.source import Source


class Methods:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._store = source.store
        self._engine = Engine(source.store)

    def _version(self, ref: Version | str, model: str | None) -> Version:
        return resolve(self._store, ref.id if isinstance(ref, Version) else ref, model)

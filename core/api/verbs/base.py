"""What all the verbs work on."""

from __future__ import annotations

from ...history.refs import resolve
from ...query.engine import Engine
from ...store.records import Version
from ...store.store import Store


class Verbs:
    def __init__(self, store: Store) -> None:
        self._store, self._engine = store, Engine(store)

    def _version(self, ref: Version | str, model: str | None) -> Version:
        return resolve(self._store, ref.id if isinstance(ref, Version) else ref, model)

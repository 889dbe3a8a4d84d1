"""Consistency through time. A history is sound if each of its states is, and each logical content is checked once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..errors import CheckError, RepositoryError
from ..imports.resolver import Import
from ..imports.stored import stored_imports
from ..model import vocabulary as v
from ..model.names import Names
from ..phrases import listed
from ..progress import Progress, part_of, silent
from ..reasoning.logic import Logic
from ..reasoning.reasoner import Limits, Reasoner, Taxonomy
from ..reasoning.theory import Theory
from ..reasoning.verdicts import Verdict, check
from ..store.compression import pack_json, unpack_json
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.reading import Reading

_KEPT_TAXONOMIES = 12
_UNREADABLE = Verdict((), ("its document cannot be read",), is_unfinished=True)


class _StoredTaxonomies:
    """The last few classifications, since a step of the timeline keeps one of its two versions."""

    def __init__(self, store: Store, *, keeps: bool) -> None:
        self._database, self._keeps = store.database, keeps
        self._last: dict[str, Taxonomy] = {}

    def get(self, digest: str) -> Taxonomy | None:
        if digest in self._last:
            return self._last[digest]
        packed = self._database.value("SELECT data FROM taxonomy WHERE content = ?", digest)
        return packed and Taxonomy(*unpack_json(packed))

    def __setitem__(self, digest: str, taxonomy: Taxonomy) -> None:
        self._last = dict([*self._last.items(), (digest, taxonomy)][-_KEPT_TAXONOMIES:])
        if self._keeps:
            # A repository that cannot be written to can still be reasoned about.
            with suppress(RepositoryError), self._database.writing():
                key = self._database.run("REPLACE INTO taxonomy VALUES (NULL, ?, ?)", digest, pack_json(taxonomy))
                self._database.run("DELETE FROM taxonomy WHERE key <= ?", key - _KEPT_TAXONOMIES)


def reasoner_for(store: Store, limits: Limits | None, progress: Progress = silent, *, keeps: bool = True) -> Reasoner:
    return Reasoner(limits, progress, _StoredTaxonomies(store, keeps=keeps))


def theory_of(store: Store, version: Version) -> Theory:
    return Theory(store.snapshot(version).statements(), stored_imports(store, version))


def _verdict(packed: bytes) -> Verdict:
    faults, gaps, is_unfinished = unpack_json(packed)
    return Verdict(tuple(faults), tuple(gaps), is_unfinished)


def known_verdicts(store: Store, model: Model | int) -> dict[str, Verdict]:
    """By version id."""
    sql = """SELECT id, data FROM version JOIN version_content ON version_content.version = version.key
             JOIN verdict USING (content) WHERE model = ?"""
    return {id_: _verdict(packed) for id_, packed in store.database.rows(sql, model)}


def note_content(store: Store, version: Version) -> None:
    """Lets a version share the verdict on whatever else has its logical content."""
    content = Logic(theory_of(store, version)).digest
    store.database.run("REPLACE INTO version_content VALUES (?, ?)", version._key, content)


class Checker:
    def __init__(self, store: Store, reasoner: Reasoner) -> None:
        self._store, self.reasoner = store, reasoner
        # An attempt that ran out is not repeated in one run, but it is in the next.
        self._tried: dict[str, Verdict] = {}
        self.reasoned = 0

    def _known(self, content: str | None) -> Verdict | None:
        packed = self._store.database.value("SELECT data FROM verdict WHERE content = ?", content)
        stored = _verdict(packed) if packed else None
        return stored if stored and not stored.is_unfinished else self._tried.get(content or "")

    def of_logic(self, logic: Logic) -> Verdict:
        if (verdict := self._known(logic.digest)) is None:
            verdict = self._tried[logic.digest] = check(logic, self.reasoner)
            self.reasoned += 1
            self._keep("REPLACE INTO verdict VALUES (?, ?)", logic.digest, pack_json(verdict))
        return verdict

    def of_version(self, version: Version) -> Verdict:
        store = self._store
        content = store.database.value("SELECT content FROM version_content WHERE version = ?", version._key)
        if known := self._known(content):
            return known
        if version.id in store.unreadable(version._model):
            return _UNREADABLE
        logic = Logic(theory_of(store, version))
        verdict = self.of_logic(logic)
        self._keep("REPLACE INTO version_content VALUES (?, ?)", version._key, logic.digest)
        return verdict

    def _keep(self, sql: str, *values: object) -> None:
        with suppress(RepositoryError):
            self._store.database.run(sql, *values)

    def of_all(self, versions: Sequence[Version]) -> Iterator[tuple[Version, Verdict]]:
        progress = self.reasoner.progress
        for position, version in enumerate(versions):
            step, share = f"{version.name}, {position + 1:,} of {len(versions):,}", position / len(versions)
            self.reasoner.progress = part_of(progress, position, len(versions), step)
            progress(step, share)
            yield version, self.of_version(version)
        self.reasoner.progress = progress

    def require_sound(self, reading: Reading, imports: Sequence[Import], parent: Version | None) -> Verdict:
        """Refuses a document with a fault that the version before it lacks."""
        verdict = self.of_logic(Logic(Theory(reading.statements, imports)))
        before = self.of_version(parent) if parent and verdict.faults else Verdict()
        new = [fault for fault in verdict.faults if not before.has(fault)]
        if v.THING in new:
            raise CheckError("the ontology is inconsistent, so nothing was saved")
        if new:
            names = listed(sorted(map(Names(reading.ontology()), new)))
            raise CheckError(f"{names} {'is' if len(new) == 1 else 'are'} now unsatisfiable, so nothing was saved")
        return verdict

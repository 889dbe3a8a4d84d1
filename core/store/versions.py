"""The graph of one model's versions."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from .compression import DamageError
from .database import Database
from .operations import Operations
from .records import Model, Version, time_text


@dataclass(frozen=True)
class VersionGraph:
    """Removed versions are left out, and their children hang from their parents."""

    model: Model
    # In the order saved, so parents come before their children.
    versions: dict[str, Version]
    heads: dict[str, Version]

    @classmethod
    def load(cls, database: Database, model: Model, known_at: datetime | None = None) -> VersionGraph:
        """With `known_at`, as the repository stood then: without later saves, corrections and removals."""
        then = Operations(database).as_it_stood(known_at) if known_at else {}
        with database.reading():
            rows = database.rows(
                """SELECT id, parents, removed, recorded, valid_from, key, document,
                          branch, label, message, author, provenance, file_name, base_iri
                   FROM version WHERE model = ? ORDER BY key""",
                model._key,
            )
            branches = database.rows(
                "SELECT key, name, head FROM branch WHERE model = ? AND NOT removed ORDER BY key", model._key
            )
        versions: dict[str, Version] = {}
        stand_ins: dict[str, tuple[str, ...]] = {}
        try:
            for id_, stored, removed, recorded, valid_from, key, document, *texts, file_name, base in rows:
                if known_at:
                    removed = then.get(("version", key, "removed"), removed) or recorded > time_text(known_at)
                    valid_from = then.get(("version", key, "valid_from"), valid_from)
                parents = tuple(dict.fromkeys(live for parent in stored.split() for live in stand_ins[parent]))
                stand_ins[id_] = parents if removed else (id_,)
                if not removed:
                    branch, label, message, author, provenance = texts
                    times = datetime.fromisoformat(recorded), datetime.fromisoformat(valid_from)
                    details = branch, label, message, author, provenance, *times, file_name, base
                    versions[id_] = Version(id_, parents, *details, key, model._key, document)
            ids = {row[5]: row[0] for row in rows}
            tips = {name: stand_ins[ids[then.get(("branch", key, "head"), head)]] for key, name, head in branches}
            heads = {name: versions[found[0]] for name, found in tips.items() if found}
        except (KeyError, ValueError) as error:
            raise DamageError(f"{database.path}: the record of a version of {model.name!r} is damaged") from error
        return cls(model, versions, heads)

    @property
    def head(self) -> Version | None:
        """The newest version on the model's current branch."""
        return self.heads.get(self.model.branch)

    def parent(self, version: Version) -> Version | None:
        return self.versions[version.parents[0]] if version.parents else None

    def line(self, last: Version | None) -> list[Version]:
        """A version and its first parents, oldest first."""
        line = []
        while last:
            line.append(last)
            last = self.parent(last)
        return line[::-1]

    def ancestry(self, last: Version) -> list[Version]:
        """A version and all its ancestors, oldest first."""
        wanted = {last.id}
        for version in reversed(self.versions.values()):
            if version.id in wanted:
                wanted.update(version.parents)
        return [version for version in self.versions.values() if version.id in wanted]

    def merge_bases(self, ours: list[Version], theirs: list[Version]) -> list[Version]:
        """The common ancestors that lie behind no other, newest first."""
        mine, yours = ({each.id for last in side for each in self.ancestry(last)} for side in (ours, theirs))
        common = mine & yours
        behind = {parent for id_ in common for parent in self.versions[id_].parents}
        return sorted((self.versions[id_] for id_ in common - behind), key=lambda v: (v.recorded, v.id), reverse=True)

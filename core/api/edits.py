"""What a transaction and a validation give a program."""

from __future__ import annotations

from dataclasses import dataclass

from ..store.records import Version


@dataclass(frozen=True)
class Applied:
    """After a dry run there are no versions, and `report` says what would change."""

    versions: tuple[Version, ...]
    # The new versions of instance models.
    carried: tuple[Version, ...]
    report: str

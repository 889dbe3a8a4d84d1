"""What a script of changes gives back to a program."""

from __future__ import annotations

from dataclasses import dataclass

from ..hooks import Consent
from ..store.records import Version
from .arguments import is_yes


@dataclass(frozen=True)
class Applied:
    """The result of `Repository.apply`. After a dry run there are no versions, and `report` says what would change."""

    versions: tuple[Version, ...]
    # The new versions of instance models.
    carried: tuple[Version, ...]
    report: str
    # Sentences on warnings, and on what happened to working files.
    notes: tuple[str, ...] = ()


def consent_to(drop_data: bool) -> Consent:
    """Returns what a program allows to happen to instances: renames always, and a loss of data if it says so."""
    return Consent.ANYTHING if is_yes(drop_data, "drop_data") else Consent.RENAMES

"""What a transaction takes from a program, and gives it."""

from __future__ import annotations

from dataclasses import dataclass

from ..hooks import Consent
from ..store.records import Version


@dataclass(frozen=True)
class Applied:
    """After a dry run there are no versions, and `report` says what would change."""

    versions: tuple[Version, ...]
    # The new versions of instance models.
    carried: tuple[Version, ...]
    report: str


def consent_to(drop_data: bool) -> Consent:
    return Consent.ANYTHING if drop_data else Consent.RENAMES

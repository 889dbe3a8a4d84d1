"""What the commands that save a version share: their options, and what they say afterwards."""

import argparse
from collections.abc import Iterable

from ..history.details import Carried, FileUpdate, Saved
from ..hooks import Consent
from .common import Arguments, note, warn


def consent_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "--yes", action="store_true", help="agree to drop the instance data that the schema no longer allows"
    )
    group.add_argument(
        "--leave-instances",
        action="store_true",
        help="change the schema alone, and leave its linked instances as they are",
    )


def consent_of(arguments: Arguments) -> Consent:
    if arguments.yes:
        return Consent.ANYTHING
    if arguments.leave_instances:
        return Consent.LEAVE
    return Consent.RENAMES


def announce_carried(carried: Iterable[Carried]) -> None:
    for version, summary in carried:
        note(f"Saved {version.name} of {summary}")


def announce_saved(saved: Saved) -> None:
    """Says on standard error what was saved, and all else that the save did or noticed."""
    announce_carried(saved.carried)
    for warning in saved.warnings:
        note(f"warning: {saved.version.file_name}: {warning}")
    warn(saved.version.file_name, saved.problems)
    note(f"Saved {saved.version.name} on {saved.version.branch}: {saved.outcome}.")
    announce_file_updates(saved.file_updates)


def announce_file_updates(updates: Iterable[FileUpdate]) -> None:
    for update in updates:
        note(str(update))

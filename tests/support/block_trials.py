"""Runs a merge or an edit twice, by blocks and with whole reading, so that the answers can be compared."""

import sys
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from unittest import mock

from ontotrail.core.blocks import limits, ontology, revisions, saved
from ontotrail.core.errors import OntotrailError
from ontotrail.core.syntax.read import read_quietly, reading_with
from ontotrail.core.verbs.merge_files import MergeFiles, merge_files, parse_request

_THRESHOLDS = ("SMALLEST_BYTES", "SMALLEST_PAIR_BYTES", "SMALLEST_SAVED_BYTES")


@dataclass
class Watch:
    # Whether any of the documents was read whole, or had all its statements loaded.
    read_whole: bool = False


@contextmanager
def reading_whole():
    with mock.patch.multiple(limits, **dict.fromkeys(_THRESHOLDS, sys.maxsize)):
        yield


@contextmanager
def reading_by_blocks():
    """Has even the smallest documents read by blocks, however much of them changed."""
    watch = Watch()

    def noting(function, is_document):
        def noted(*arguments):
            watch.read_whole |= is_document(*arguments)
            return function(*arguments)

        return noted

    with ExitStack() as stack:
        stack.enter_context(mock.patch.multiple(limits, LARGEST_SHARE=1000, **dict.fromkeys(_THRESHOLDS, 0)))
        stack.enter_context(mock.patch("ontotrail.core.syntax.read.FINDINGS_FROM_BYTES", 0))
        whole = vars(ontology.OldSide)["whole"]
        compute = noting(whole._compute, lambda _: True)
        compute.__name__ = "whole"
        stack.enter_context(mock.patch.object(whole, "_compute", compute))
        by_blocks = saved.Origins.by_blocks

        def read_beside(origins, text, name, base):
            reading = by_blocks(origins, text, name, base)
            watch.read_whole |= reading is None
            return reading

        stack.enter_context(mock.patch.object(saved.Origins, "by_blocks", read_beside))
        # Without an origin, the first of a run of revisions is read whole.
        read = noting(revisions.Revisions.read, lambda self, *_: self.saved is None)
        stack.enter_context(mock.patch.object(revisions.Revisions, "read", read))
        stack.enter_context(mock.patch("ontotrail.core.layout.probe.read_quietly", _read_piece))
        yield watch


def _read_piece(*arguments):
    """What an editor probes is a single block, which is below every real limit."""
    with reading_with(None):
        return read_quietly(*arguments)


def outcome(work, *arguments, **options):
    try:
        return work(*arguments, **options)
    except OntotrailError as error:
        return str(error)


def _merged(paths, take, *, is_from_git):
    output = paths[0].with_stem("merged")
    output.unlink(missing_ok=True)
    requests = [parse_request("all", take)] if take else []
    return outcome(merge_files, MergeFiles(*paths, output, is_from_git), requests)


def compare_merges(paths, label):
    """Returns the open merge and whether it did without whole reading. Fails if any way of merging differs."""
    first = None
    for take, is_from_git in ((None, False), (None, True), ("theirs", False)):
        with reading_whole():
            expected = _merged(paths, take, is_from_git=is_from_git)
        with reading_by_blocks() as watch:
            found = _merged(paths, take, is_from_git=is_from_git)
        assert found == expected, (label, take, is_from_git)
        first = first or (found, not watch.read_whole)
        if isinstance(found, str) or found.is_clean:
            break
    return first

"""Diffs as RDF Patch.

RDF Patch names blank nodes by labels that mean nothing in a freshly parsed file. So a patch here spells out each
blank-node structure whole, and applying it looks for that structure and not for the labels.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import NamedTuple
from uuid import NAMESPACE_URL, uuid5

from ..errors import PatchError, ReadError
from ..model.accessors import is_network
from ..model.collector import statements_of
from ..model.expansion import Expander, expand
from ..model.facts import subjects
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.parts import bare, is_annotated, reattached, reification
from ..model.renderer import described
from ..model.statement import Quad
from ..model.statement_parts import first_copy, is_copy
from ..model.types import StatementText
from ..phrases import counted
from ..syntax.charsets import decode
from ..syntax.enrichment import derived_identifiers
from ..syntax.rdf.reader import quads_by_line
from .structural import Comparison

_ROW = re.compile(r"\s*(?:(H|PA|PD|TX|TC|TA|A|D)\b|#|\Z)")
# Jena writes a blank node as <_:label>. Literals are matched too, so that their text is passed over.
_WRAPPED_LABEL = re.compile(r'"(?:[^"\\]|\\.)*"|<(_:[^>]*)>')
_ADD = "A"
_DELETE = "D"
_ABORTED = "aborted"
_MOST_LISTED = 20


class Patch(NamedTuple):
    """What a patch deletes and adds, with each axiom apart from its annotations."""

    removed: set[StatementText]
    added: set[StatementText]


class _Rows(NamedTuple):
    # What each row with a triple does.
    codes: list[str]
    # The file's lines with all but the triples blanked out, so that a parser's errors name the right place.
    lines: list[str]


def write_patch(comparison: Comparison) -> Iterator[str]:
    """Yields the lines of the patch that turns a comparison's old side into its new one."""
    changed = comparison.removed + comparison.added
    before = _parts([*comparison.removed, *_sharing_an_axiom(changed, comparison.old)])
    after = _parts([*comparison.added, *_sharing_an_axiom(changed, comparison.new)])
    expander = Expander()
    rows = []
    for code, statements in ((_DELETE, before - after), (_ADD, after - before)):
        for statement in sorted(statements):
            for quad in dict.fromkeys(expander.stable_quads(statement)):
                rows.append(f"{code} {' '.join(quad).rstrip()} .")
    patch_id = uuid5(NAMESPACE_URL, "\n".join(rows))
    yield f"H id <uuid:{patch_id}> ."
    yield "TX ."
    yield from rows
    yield "TC ."


def read_patch(data: bytes, name: str) -> Patch:
    """Reads a patch. Errors call it by `name`."""
    try:
        codes, lines = _rows(decode(data, []).decode())
        quads = quads_by_line("\n".join(lines).encode())
        if len(quads) != len(codes):
            raise ReadError("a row must hold exactly one triple or quad")
    except ReadError as error:
        raise error.in_file(name) from error
    # Dictionaries serve as sets that keep their order.
    removed: dict[Quad, None] = {}
    added: dict[Quad, None] = {}
    for code, quad in zip(codes, quads, strict=True):
        if code == _ADD:
            added[quad] = None
        elif code == _DELETE and quad in added:
            del added[quad]
        elif code == _DELETE:
            removed[quad] = None
    return Patch(_parts(statements_of(removed)), _parts(statements_of(added)))


def apply_patch(patch: Patch, ontology: Ontology) -> set[StatementText]:
    """Returns the statements that result. A patch that deletes anything that is not there is refused whole."""
    affected = _affected_by(patch, ontology)
    held = _count_copies(_parts(affected))
    removed = _count_copies(patch.removed)
    if missing := removed - held:
        raise _misfit(missing, ontology)
    remaining = []
    for part, count in (held - removed + _count_copies(patch.added)).items():
        remaining.append(part)
        # Equal anonymous individuals stay distinct, while any other statement is there only once.
        if count > 1 and _has_individuals(part):
            remaining.extend(repeat(part, count - 1))
    return set(ontology.statements()).difference(affected) | statements_of(expand(remaining))


def _rows(text: str) -> _Rows:
    rows = _Rows([], [])
    has_rows = False
    # The line on which the open transaction began, if any, and how many changes came before it.
    transaction_line = None
    changes_before = 0
    for number, line in enumerate(text.split("\n"), 1):
        match = _ROW.match(line)
        if not match:
            raise ReadError("this is no row of an RDF Patch, which starts with A, D, H, PA, PD, TX, TC or TA", number)
        code = match[1]
        has_rows = has_rows or bool(code)
        if code in (_ADD, _DELETE):
            triple = _WRAPPED_LABEL.sub(_unwrapped, line[match.end() :])
            rows.codes.append(code)
            rows.lines.append(" " * match.end() + triple)
            continue
        rows.lines.append("")
        if code == "TX":
            transaction_line = number
            changes_before = len(rows.codes)
        elif code in ("TC", "TA"):
            if code == "TA" and transaction_line:
                rows.codes[changes_before:] = repeat(_ABORTED, len(rows.codes) - changes_before)
            transaction_line = None
    if transaction_line:
        raise ReadError("the patch is cut off: this transaction is never committed", transaction_line)
    if not has_rows:
        raise ReadError("the patch is empty")
    return rows


def _unwrapped(match: re.Match[str]) -> str:
    return match[1] or match[0]


def _has_individuals(statement: StatementText) -> bool:
    return is_network(statement) or bool(derived_identifiers(statement))


def _parts(statements: Iterable[StatementText]) -> set[StatementText]:
    """Takes each axiom apart from its annotations, since RDF lets either change without the other."""
    parts = set()
    for statement in statements:
        if is_annotated(statement) and not _has_individuals(bare(statement)):
            parts.add(bare(statement))
            parts.add(reification(statement))
        else:
            parts.add(statement)
    return parts


def _statements_near(statements: Iterable[StatementText], ontology: Ontology) -> Iterator[StatementText]:
    """Yields what an ontology says of the entities that the statements are about."""
    for entity in {subjects(statement)[0] for statement in statements}:
        yield from ontology.about(entity)


def _sharing_an_axiom(statements: Iterable[StatementText], ontology: Ontology) -> set[StatementText]:
    """Returns an ontology's statements that are the same axioms as these, whatever their annotations."""
    axioms = {bare(reattached(statement)) for statement in statements}
    return {statement for statement in _statements_near(axioms, ontology) if bare(reattached(statement)) in axioms}


def _affected_by(patch: Patch, ontology: Ontology) -> set[StatementText]:
    touched = patch.removed | patch.added
    affected = _sharing_an_axiom(touched, ontology)
    affected.update(filter(is_copy, _statements_near(touched, ontology)))
    affected.update(touched.intersection(ontology.statements()))
    return affected


def _count_copies(parts: Iterable[StatementText]) -> Counter[StatementText]:
    return Counter(map(first_copy, parts))


def _misfit(missing: Iterable[StatementText], ontology: Ontology) -> PatchError:
    lines = described(ontology, Names(ontology), map(reattached, missing))
    amount = counted(len(lines), "statement")
    message = [f"the patch does not fit, so nothing was changed. It deletes {amount} not there:", *lines[:_MOST_LISTED]]
    if len(lines) > _MOST_LISTED:
        message.append(f"and {len(lines) - _MOST_LISTED:,} more")
    return PatchError("\n  ".join(message))

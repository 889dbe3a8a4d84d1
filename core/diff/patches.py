"""Diffs as RDF Patch.

RDF Patch names blank nodes by labels that mean nothing in a freshly parsed file. So a patch here spells out each
blank-node structure whole, and applying it looks for that structure and not for the labels.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from uuid import NAMESPACE_URL, uuid5

from ..errors import PatchError, ReadError
from ..model.collector import statements_of
from ..model.expansion import Expander, expand
from ..model.facts import subjects
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.parts import bare, is_annotated, reattached, reification
from ..model.renderer import described
from ..model.statement import Quad, parse, text_of
from ..phrases import counted
from ..syntax.charsets import decode
from ..syntax.enrichment import derived_identifiers
from ..syntax.rdf.reader import quads_by_line
from .structural import Comparison

_ROW = re.compile(r"\s*(?:(H|PA|PD|TX|TC|TA|A|D)\b|#|\Z)")
_WRAPPED_LABEL = re.compile(r'"(?:[^"\\]|\\.)*"|<(_:[^>]*)>')
_SHOWN = 20


class Patch(NamedTuple):
    removed: set[str]
    added: set[str]


def _has_individuals(text: str) -> bool:
    return text[0] == "{" or bool(derived_identifiers(text))


def _parts(texts: Iterable[str]) -> set[str]:
    """An axiom and its annotations apart, since RDF lets either change without the other."""
    return {
        part
        for text in texts
        for part in (
            (bare(text), reification(text)) if is_annotated(text) and not _has_individuals(bare(text)) else (text,)
        )
    }


def _sharing_an_axiom(texts: Iterable[str], ontology: Ontology) -> set[str]:
    wanted = {bare(reattached(text)) for text in texts}
    entities = {subjects(text)[0] for text in wanted}
    return {text for entity in entities for text in ontology.about(entity) if bare(reattached(text)) in wanted}


def write_patch(comparison: Comparison) -> Iterator[str]:
    changed = comparison.removed + comparison.added
    before = _parts([*comparison.removed, *_sharing_an_axiom(changed, comparison.old)])
    after = _parts([*comparison.added, *_sharing_an_axiom(changed, comparison.new)])
    expander = Expander()
    rows = [
        f"{code} {' '.join(quad).rstrip()} ."
        for code, texts in (("D", before - after), ("A", after - before))
        for text in sorted(texts)
        for quad in dict.fromkeys(expander.stable_quads(text))
    ]
    yield f"H id <uuid:{uuid5(NAMESPACE_URL, chr(10).join(rows))}> ."
    yield from ("TX .", *rows, "TC .")


def read_patch(data: bytes, name: str) -> Patch:
    try:
        codes, lines = _rows(decode(data, []).decode())
        quads = quads_by_line("\n".join(lines).encode())
        if len(quads) != len(codes):
            raise ReadError("a row must hold exactly one triple or quad")
    except ReadError as error:
        raise error.in_file(name) from error
    removed: dict[Quad, None] = {}
    added: dict[Quad, None] = {}
    for code, quad in zip(codes, quads, strict=True):
        if code == "A":
            added[quad] = None
        elif code == "D" and added.pop(quad, True):
            removed[quad] = None
    return Patch(_parts(statements_of(removed)), _parts(statements_of(added)))


def _rows(text: str) -> tuple[list[str], list[str]]:
    """The code of each change, and the file's lines with all but the triples blanked out."""
    codes: list[str] = []
    lines, opened, has_rows = [], None, False
    for number, line in enumerate(text.split("\n"), 1):
        match = _ROW.match(line)
        if not match:
            raise ReadError("this is no row of an RDF Patch, which starts with A, D, H, PA, PD, TX, TC or TA", number)
        code, has_rows = match[1], has_rows or bool(match[1])
        is_change = code in ("A", "D")
        lines.append(
            " " * match.end() + _WRAPPED_LABEL.sub(lambda m: m[1] or m[0], line[match.end() :]) if is_change else ""
        )
        codes += [code] * is_change
        if code == "TA" and opened:
            codes[opened[1] :] = ["aborted"] * (len(codes) - opened[1])
        opened = (number, len(codes)) if code == "TX" else None if code in ("TC", "TA") else opened
    if opened:
        raise ReadError("the patch is cut off: this transaction is never committed", opened[0])
    if not has_rows:
        raise ReadError("the patch is empty")
    return codes, lines


def _counted(parts: Iterable[str]) -> Counter[str]:
    return Counter(text_of(parse(text)._replace(copy=1)) if " COPY " in text else text for text in parts)


def apply_patch(patch: Patch, ontology: Ontology) -> set[str]:
    """The statements that result. A patch that deletes anything that is not there is refused whole."""
    touched = {*patch.removed, *patch.added}
    entities = {subjects(text)[0] for text in touched}
    copies = [text for entity in entities for text in ontology.about(entity) if " COPY " in text]
    affected = _sharing_an_axiom(touched, ontology).union(copies, touched.intersection(ontology.statements()))
    held, removed = _counted(_parts(affected)), _counted(patch.removed)
    if missing := removed - held:
        lines = described(ontology, Names(ontology), map(reattached, missing))
        listing = "".join(f"\n  {line}" for line in lines[:_SHOWN]) + f"\n  and {len(lines) - _SHOWN:,} more" * (
            len(lines) > _SHOWN
        )
        what = counted(len(lines), "statement")
        raise PatchError(f"the patch does not fit, so nothing was changed. It deletes {what} not there:{listing}")
    parts = held - removed + _counted(patch.added)
    repeated = [
        text for text, count in parts.items() for _ in range(count if count > 1 and _has_individuals(text) else 1)
    ]
    return set(ontology.statements()).difference(affected) | statements_of(expand(repeated))

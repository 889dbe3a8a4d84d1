"""Shows the conflicts that are still open in the merged document: between git's markers, or in comments."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.names import one_line
from ..model.terms import local_name
from ..model.types import Iri, StatementText
from ..syntax.detection import OPEN_CONFLICT, candidates
from ..syntax.read import read_exactly, read_quietly
from ..syntax.registry import Syntax
from .conflicts import Conflict, Take
from .documents import MergedDocument, TextMerge, with_renames
from .entries import Entry
from .text.encodings import plain_text
from .text.markers import Flag, MarkerStyle, with_markers
from .three_way import Choices, Merge

_EMPTY_XML = f'<rdf:RDF xmlns:rdf="{v.rdf.iri}"></rdf:RDF>\n'.encode()
_JSON_CONTEXT = re.compile(rb'"@context"\s*:\s*\[?\s*\{(?P<space>\s*)(?P<end>\}?)')


def marked_document(merge: Merge, text: TextMerge, choices: Choices, style: MarkerStyle) -> MergedDocument:
    """Puts git's markers around the lines that depend on how the open conflicts are settled."""
    conflicts = merge.unsettled(choices)
    wanted = {take: merge.result(choices, otherwise=take) for take in shown_states(style)}
    ours, theirs, base = variants(text, text.document(wanted[Take.OURS]), wanted, conflicts)
    differing = wanted[Take.OURS] ^ wanted[Take.THEIRS]
    flags = []
    for conflict in conflicts:
        if not is_shown(merge, conflict, differing) or ours.data == theirs:
            flags.append(flag_for(merge, conflict))
    return ours._replace(data=with_markers(ours.data, theirs, base, flags, style))


def shown_states(style: MarkerStyle) -> list[Take]:
    if style.shows_base:
        return [Take.OURS, Take.THEIRS, Take.BASE]
    return [Take.OURS, Take.THEIRS]


def variants(
    text: TextMerge, ours: MergedDocument, wanted: Mapping[Take, set[StatementText]], conflicts: Sequence[Conflict]
) -> tuple[MergedDocument, bytes, bytes | None]:
    """Returns the documents that take ours, theirs and the base at every open conflict, as alike as they can be."""
    theirs = text.in_their_lines(wanted[Take.THEIRS])
    if theirs is None:
        theirs = _variant(text, ours, wanted[Take.THEIRS], conflicts, Take.THEIRS)
    if ours.keeps_layout and not theirs.keeps_layout:
        # Only two documents that were both written afresh differ in no more than their statements.
        afresh = text.rewritten(theirs.data, wanted[Take.OURS])
        ours = text.with_comments(ours._replace(data=afresh.data, keeps_layout=False))
    base = None
    if Take.BASE in wanted:
        base = _variant(text, ours, wanted[Take.BASE], conflicts, Take.BASE).data
    # A comment that one side of the markers has is not left out.
    comment_notes = tuple(note for note in ours.comment_notes if note in theirs.comment_notes)
    return ours._replace(comment_notes=comment_notes), theirs.data, base


def is_shown(merge: Merge, conflict: Conflict, differing: set[StatementText]) -> bool:
    """Tells whether a conflict can be seen in the statements by which taking ours and taking theirs differ."""
    at_stake = merge.statements_of(conflict.axioms, Take.OURS) ^ merge.statements_of(conflict.axioms, Take.THEIRS)
    return conflict.asks_for_iri or not differing.isdisjoint(at_stake)


def _variant(
    text: TextMerge, ours: MergedDocument, wanted: set[StatementText], conflicts: Sequence[Conflict], take: Take
) -> MergedDocument:
    """Edits the document that keeps ours, so that it takes another side at every open conflict."""
    renames: dict[Iri, Iri] = {}
    for conflict in conflicts:
        if conflict.asks_for_iri:
            our_rename, their_rename = conflict.renames
            renames[our_rename.new] = their_rename.new if take is Take.THEIRS else conflict.entity
    try:
        rewritten = text.rewritten(with_renames(ours.data, renames, text.prefixes), wanted)
    except ReadError:
        rewritten = text.rewritten(ours.data, wanted)
    return text.with_comments(MergedDocument(rewritten.data, rewritten.keeps_layout))


def flag_for(merge: Merge, conflict: Conflict) -> Flag:
    # However a syntax spells an IRI, its last word is there.
    words = re.findall(r"[A-Za-z0-9]+", local_name(conflict.entity)) or [""]
    return Flag(words[-1].encode(), one_line(f"{merge.names(conflict.entity)}: {conflict.kind}: {conflict.summary}"))


def with_open_conflicts(data: bytes, entries: Sequence[Entry], base_iri: str | None) -> bytes:
    """Lists the open conflicts with their values in comments at the end, or for JSON-LD in its context."""
    if not entries:
        return data
    lines = []
    for entry in entries:
        their_values = "; ".join(entry.lines[Take.THEIRS]) or "nothing"
        lines.append(one_line(f"{OPEN_CONFLICT} {entry}. Theirs has: {their_values}"))
    plain = plain_text(data)
    syntax = candidates(plain.text)[0]
    if syntax is Syntax.JSON_LD:
        text = _with_unused_terms(plain.text, lines)
    else:
        text = plain.text + b"".join(_comment(line, syntax) for line in lines)
    noted = plain.storage._replace(ends_with_line_break=True).stored(text, data)
    if syntax.spec.is_xml:
        # The comments stand after the root and cannot bear on it, so a large file is not read again for them.
        read_exactly(_EMPTY_XML + text[len(plain.text) :], "the merged document", base_iri)
    else:
        read_quietly(noted, "the merged document", base_iri)
    return noted


def _comment(line: str, syntax: Syntax) -> bytes:
    if syntax.spec.is_xml:
        # An XML comment cannot hold two hyphens in a row.
        line = re.sub("-(?=-)", "- ", line)
    template = syntax.spec.comment or "{}"
    return template.format(line).encode(errors="replace") + b"\n"


def _with_unused_terms(text: bytes, lines: list[str]) -> bytes:
    """JSON has no comments, but a term that a context maps to null means nothing."""
    # A colon or a slash would make the term an IRI.
    terms = [json.dumps(line.replace(":", " -").replace("/", " "), ensure_ascii=False) + ": null" for line in lines]
    context = _JSON_CONTEXT.search(text)
    if context is None:
        entries = ",\n    ".join(terms).encode(errors="replace")
        opening = text.find(b"{") + 1
        if not opening or b'"@context"' in text or text[opening:].lstrip().startswith(b"}"):
            return text
        return b'%b\n  "@context": {\n    %b\n  },%b' % (text[:opening], entries, text[opening:])
    separator = b"," + (context["space"] or b" ")
    entries = separator.join(term.encode(errors="replace") for term in terms)
    if not context["end"]:
        entries += separator
    return text[: context.end("space")] + entries + text[context.end("space") :]

"""Makes a document hold other statements: in place if that reads back right, and otherwise afresh."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.axioms import is_declaration, is_variable
from ..model.ontology import StatementSet
from ..model.terms import iri_value
from ..progress import Progress, silent
from ..syntax.archives import repacked, unpack
from ..syntax.charsets import editable_form
from ..syntax.obo.terms import is_bookkeeping
from ..syntax.read import read_quietly
from ..syntax.reading import Reading, Syntax
from ..syntax.write import write
from .blocks import Layout, LayoutError
from .editor import Editor
from .functional import FunctionalLayout
from .manchester import ManchesterLayout
from .obo import OboLayout
from .turtle import LinesLayout, TurtleLayout
from .xml import OwlXmlLayout, RdfXmlLayout

_LAYOUTS: dict[Syntax, type[Layout]] = {
    Syntax.TURTLE: TurtleLayout,
    Syntax.N_TRIPLES: LinesLayout,
    Syntax.N_QUADS: LinesLayout,
    Syntax.RDF_XML: RdfXmlLayout,
    Syntax.OWL_XML: OwlXmlLayout,
    Syntax.FUNCTIONAL: FunctionalLayout,
    Syntax.MANCHESTER: ManchesterLayout,
    Syntax.OBO: OboLayout,
}
_OF_AXIOMS = (Syntax.MANCHESTER, Syntax.FUNCTIONAL, Syntax.OWL_XML)
# Taking an item out can take a wanted statement with it, which the next round puts back.
_ROUNDS = 4
AFRESH = "its layout could not be kept, so the file was written afresh"


class Rewritten(NamedTuple):
    data: bytes
    keeps_layout: bool


def mismatch(reading: Reading, wanted: set[str]) -> tuple[set[str], set[str]]:
    """What a document has too much and too little, apart from what its syntax adds by itself."""
    extra, missing = reading.statements - wanted, wanted - reading.statements
    if reading.syntax is Syntax.OBO:
        return {text for text in extra if not is_bookkeeping(text)}, {
            text for text in missing if not is_bookkeeping(text)
        }
    if reading.syntax in _OF_AXIOMS:
        return {text for text in extra if not is_variable(text)}, {text for text in missing if not is_variable(text)}
    return extra, missing


def rewrite(
    data: bytes, wanted: set[str], base: str | None = None, imported: Iterable[str] = (), progress: Progress = silent
) -> Rewritten:
    """`imported` statements tell the kinds and labels of terms that the document only uses."""
    reading, context = read_quietly(data, "the document", base), list(imported)
    if (edited := _in_place(data, reading, wanted, base, context, progress)) is not None:
        return Rewritten(edited, True)
    if reading.syntax in _OF_AXIOMS:
        # They have no way to declare a variable that no rule uses.
        used = {word for text in wanted if text[0] == "[" or v.swrl.iri in text for word in text.split(" ")[1:]}
        wanted = {text for text in wanted if not is_variable(text) or text.split(" ", 1)[0] in used}
    written = write(StatementSet(wanted, reading.prefixes, context), reading.syntax, progress)
    return Rewritten(repacked(written.whole(), data), False)


def _in_place(
    data: bytes, reading: Reading, wanted: set[str], base: str | None, imported: list[str], progress: Progress
) -> bytes | None:
    if mismatch(reading, wanted) == (set(), set()):
        return data
    if reading.syntax not in _LAYOUTS:
        return None
    form = editable_form(unpack(data))
    text, target = form.text, StatementSet(wanted, reading.prefixes, imported)
    tried: set[str] = set()
    for _ in range(_ROUNDS):
        progress("Editing the file", None)
        removed, added = mismatch(reading, wanted)
        try:
            layout = _LAYOUTS[reading.syntax](
                _with_version_iri(text, removed, added, reading.syntax) or text, target, form.encoding
            )
            text = Editor(layout, reading.ontology(), base).edited(removed, added, tried)
            reading = read_quietly(text, "the edited document", base)
        except (LayoutError, ReadError):
            return None
        tried |= added
        removed, added = mismatch(reading, wanted)
        if not added and (not removed or _are_implied(removed, reading)):
            return repacked(form.restored(text), data)
    return None


def _are_implied(extra: set[str], reading: Reading) -> bool:
    """Some syntaxes cannot use a term without declaring it."""
    is_owl = reading.syntax in _OF_AXIOMS
    used = {word for text in reading.statements - extra for word in text.split(" ")} if is_owl else set()
    return all(is_declaration(text) and text.split(" ", 1)[0] in used for text in extra)


def _with_version_iri(text: bytes, removed: set[str], added: set[str], syntax: Syntax) -> bytes | None:
    """The OWL syntaxes keep the version IRI in the opening of the document, outside any block."""
    old, new = (
        [each.rpartition(" ")[2] for each in side if f" {v.VERSION_IRI} <" in each] for side in (removed, added)
    )
    if syntax not in _OF_AXIOMS or len(old) != 1 or len(new) != 1:
        return None
    pattern = b'versionIRI="%b"' if syntax is Syntax.OWL_XML else b"<%b>"
    before, after = (pattern % iri_value(side[0]).encode() for side in (old, new))
    return text.replace(before, after, 1) if before in text else None

"""Makes a document hold other statements: in place if that reads back right, and otherwise afresh."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..blocks.ontology import ontology_of
from ..errors import ConversionError, ReadError
from ..model import vocabulary as v
from ..model.accessors import has_named_subject, iris_in, is_network, mentions, plain_triple_of, subject_of
from ..model.axioms import is_declaration, is_variable
from ..model.ontology import Ontology
from ..model.terms import iri_value, is_iri
from ..model.types import Iri, StatementText
from ..progress import Progress, silent
from ..syntax.archives import repacked, unpack
from ..syntax.charsets import editable_form
from ..syntax.read import read_quietly
from ..syntax.reading import Reading
from ..syntax.registry import Syntax
from ..syntax.write import write
from .base import LayoutError
from .editor import Editor
from .iri_renames import respelled

_log = logging.getLogger(__name__)

# Taking an item out can take a wanted statement with it, which the next round puts back.
_ROUNDS = 4
AFRESH = "its layout could not be kept, so the file was written afresh"


class Rewritten(NamedTuple):
    data: bytes
    keeps_layout: bool


class Mismatch(NamedTuple):
    """What a document says too much and too little."""

    extra: set[StatementText]
    missing: set[StatementText]


def mismatch(reading: Reading, wanted: set[StatementText]) -> Mismatch:
    """Compares a document with what it should say, apart from what its syntax adds or drops by itself."""
    is_implied = reading.syntax.is_implied
    return Mismatch(
        extra={statement for statement in reading.statements - wanted if not is_implied(statement)},
        missing={statement for statement in wanted - reading.statements if not is_implied(statement)},
    )


def rewrite(
    data: bytes,
    wanted: set[StatementText],
    base: str | None = None,
    imported: Iterable[StatementText] = (),
    progress: Progress = silent,
) -> Rewritten:
    """Returns a document in the same syntax that says exactly what is wanted, with as few lines changed as can be.

    `imported` statements tell the kinds and labels of terms that the document only uses.
    """
    reading = read_quietly(data, "the document", base)
    if not any(mismatch(reading, wanted)):
        return Rewritten(data, keeps_layout=True)
    imported = list(imported)
    try:
        edited = _edit_in_place(data, reading, wanted, base, imported, progress)
    except (LayoutError, ReadError) as error:
        _log.info("the layout of a document in %s cannot be kept: %r", reading.syntax, error)
    else:
        return Rewritten(edited, keeps_layout=True)

    if reading.syntax.spec.only_axioms:
        wanted = _without_unused_variables(wanted)
    written = write(_saying(reading, wanted, imported), reading.syntax, progress)
    return Rewritten(repacked(written.whole(), data), keeps_layout=False)


def rewrite_renaming(
    data: bytes,
    wanted: set[StatementText],
    renames: Mapping[Iri, Iri],
    prefixes: Mapping[str, str],
    base: str | None = None,
    imported: Iterable[StatementText] = (),
    progress: Progress = silent,
) -> Rewritten:
    """Respells names where they stand first, which keeps more of the layout than replacing whole statements does."""
    imported = list(imported)
    if renames:
        try:
            rewritten = rewrite(respelled(data, renames, prefixes), wanted, base, imported, progress)
        except (ReadError, ConversionError) as error:
            _log.info("could not rename in place, so whole statements are replaced: %s", error)
        else:
            if rewritten.keeps_layout:
                return rewritten
    return rewrite(data, wanted, base, imported, progress)


def says(reading: Reading, wanted: set[StatementText]) -> bool:
    """Tells whether a document says what is wanted, and besides only what its syntax cannot help."""
    if reading.syntax.spec.only_axioms:
        wanted = _without_unused_variables(wanted)
    wrong = mismatch(reading, wanted)
    return not wrong.missing and _are_unavoidable(wrong.extra, reading)


def _edit_in_place(
    data: bytes,
    reading: Reading,
    wanted: set[StatementText],
    base: str | None,
    imported: list[StatementText],
    progress: Progress,
) -> bytes:
    """Edits the document and reads it back until it says what is wanted. Raises LayoutError if it never does."""
    layout_class = reading.syntax.layout_class()
    if layout_class is None:
        raise LayoutError("the syntax is always written whole")
    form = editable_form(unpack(data))
    text = form.text
    target = _saying(reading, wanted, imported)
    tried: set[StatementText] = set()
    wrong = mismatch(reading, wanted)
    for _ in range(_ROUNDS):
        progress("Editing the file", None)
        if reading.syntax.spec.only_axioms:
            text = _with_version_iri(text, wrong, reading.syntax)
        layout = layout_class(text, target, form.encoding)
        text = Editor(layout, reading.ontology(), base).edited(wrong.extra, wrong.missing, tried)
        tried |= wrong.missing
        reading = read_quietly(text, "the edited document", base)
        wrong = mismatch(reading, wanted)
        if not wrong.missing and _are_unavoidable(wrong.extra, reading):
            return repacked(form.restored(text), data)
    raise LayoutError(f"{len(wrong.extra)} statements stay too many, and {len(wrong.missing)} too few")


def _saying(reading: Reading, wanted: set[StatementText], imported: Iterable[StatementText]) -> Ontology:
    """Returns the ontology of a document that was read, with other statements."""
    ontology = ontology_of(wanted, reading.prefixes, imported)
    ontology.identifiers = reading.identifiers
    ontology.atom_orders = reading.atom_orders
    return ontology


def _are_unavoidable(extra: set[StatementText], reading: Reading) -> bool:
    """Tells whether all of them declare terms that are in use, which a syntax of axioms cannot leave undeclared."""
    if not extra:
        return True
    if not reading.syntax.spec.only_axioms or not all(map(is_declaration, extra)):
        return False
    used: set[Iri] = set()
    for statement in reading.statements - extra:
        used.update(iris_in(statement))
    return all(subject_of(statement) in used for statement in extra)


def _without_unused_variables(statements: set[StatementText]) -> set[StatementText]:
    """The syntaxes of axioms have no way to declare a variable that no rule uses."""
    declarations = set(filter(is_variable, statements))
    if not declarations:
        return statements
    rules = list(filter(_may_be_rule, statements - declarations))
    unused = set()
    for declaration in declarations:
        variable = subject_of(declaration)
        if variable is None or not any(mentions(rule, variable) for rule in rules):
            unused.add(declaration)
    return statements - unused


def _may_be_rule(statement: StatementText) -> bool:
    is_anonymous = not has_named_subject(statement) and not is_network(statement)
    return is_anonymous or any(term in v.swrl for term in iris_in(statement))


def _with_version_iri(text: bytes, wrong: Mismatch, syntax: Syntax) -> bytes:
    """Replaces the version IRI, which the syntaxes of axioms keep in the opening of the document, outside any block."""
    old = _only_version_iri(wrong.extra)
    new = _only_version_iri(wrong.missing)
    if old is None or new is None:
        return text
    template = b'versionIRI="%b"' if syntax.spec.is_xml else b"<%b>"
    return text.replace(template % iri_value(old).encode(), template % iri_value(new).encode(), 1)


def _only_version_iri(statements: Iterable[StatementText]) -> Iri | None:
    found = []
    for statement in statements:
        if triple := plain_triple_of(statement):
            _, predicate, value = triple
            if predicate == v.VERSION_IRI and is_iri(value):
                found.append(value)
    return found[0] if len(found) == 1 else None

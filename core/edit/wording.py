"""Writes statements in the words that a step takes, so that a form can offer them for editing."""

from __future__ import annotations

from ..model.axioms import axiom_of
from ..model.lookup import Lookup
from ..model.manchester import Manchester
from ..model.statement import Anonymous, parse
from ..model.types import Iri, StatementText, Term
from ..syntax.owl.functional_text import term_text
from .keywords import SECTIONS


def axiom_wording(statement: StatementText, entity: Iri, lookup: Lookup) -> str | None:
    """Returns an axiom on an entity as a user would type it, or None if it cannot be typed."""

    def spell(node: Term | Anonymous) -> str:
        if isinstance(node, str):
            return term_text(node, lookup.spelling)
        return "[]"

    axiom = axiom_of(parse(statement), lookup.ontology.kinds)
    if axiom is None:
        return None
    frame, section, value = Manchester(spell).section(axiom, entity)
    if frame != entity or section not in SECTIONS:
        return None
    return f"{section}: {value}"


def annotation_wording(property_: Iri, value: Term, lookup: Lookup) -> str:
    """Returns an annotation as a user would type it."""
    return f"{term_text(property_, lookup.spelling)} {term_text(value, lookup.spelling)}"


def text_annotation_wording(property_name: str, text: str, language: str, datatype: str) -> str:
    """Returns the words for an annotation whose text is given apart. A language overrides a datatype."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    words = f'{property_name} "{escaped}"'
    if language:
        return f"{words}@{language}"
    if datatype:
        return f"{words}^^{datatype}"
    return words

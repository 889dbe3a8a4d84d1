"""One construct in the Functional syntax, and the quoting that it shares with Manchester."""

import re
from collections.abc import Callable

from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from ...model.terms import is_iri, is_literal, literal_parts
from ...model.types import Iri, Term, as_term

Spell = Callable[[Iri], str]
QUOTED = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_ESCAPE = re.compile(r'\\(["\\])')


def unquoted(token: str) -> str:
    """Returns the text of a token that matches `QUOTED`."""
    text = token[1:-1]
    return _ESCAPE.sub(r"\1", text) if "\\" in text else text


def term_text(term: Term, spell_iri: Spell) -> str:
    if is_iri(term):
        return spell_iri(term)
    if not is_literal(term):
        return term
    text, language, datatype = literal_parts(term)
    quoted = '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if language:
        return f"{quoted}@{language}"
    if datatype:
        return f"{quoted}^^{spell_iri(datatype)}"
    return quoted


def annotation_text(pair: Pair, spell_iri: Spell) -> str:
    return functional_text(Construct("Annotation", (pair.predicate, as_term(pair.value)), pair.annotations), spell_iri)


def functional_text(arg: Arg, spell_iri: Spell) -> str:
    if isinstance(arg, str):
        return term_text(arg, spell_iri)
    if not isinstance(arg, Construct):
        return str(arg)
    parts = []
    for pair in arg.annotations:
        parts.append(annotation_text(pair, spell_iri))
    for inner in arg.args:
        parts.append(functional_text(inner, spell_iri))
    return f"{arg.name}({' '.join(parts)})"

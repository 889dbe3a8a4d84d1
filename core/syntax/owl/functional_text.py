"""One construct in the Functional syntax, and the quoting that it shares with Manchester."""

import re
from collections.abc import Callable

from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from ...model.terms import literal_parts

Spell = Callable[[str], str]
QUOTED = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_ESCAPE = re.compile(r'\\(["\\])')


def unquoted(token: str) -> str:
    return _ESCAPE.sub(r"\1", token[1:-1]) if "\\" in token else token[1:-1]


def term_text(term: str, spell_iri: Spell) -> str:
    if term[0] != '"':
        return spell_iri(term) if term[0] == "<" else term
    text, language, datatype = literal_parts(term)
    quoted = '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return f"{quoted}@{language}" if language else f"{quoted}^^{spell_iri(datatype)}" if datatype else quoted


def annotation_text(pair: Pair, spell_iri: Spell) -> str:
    return functional_text(Construct("Annotation", (pair.predicate, str(pair.value)), pair.annotations), spell_iri)


def functional_text(arg: Arg, spell_iri: Spell) -> str:
    if not isinstance(arg, Construct):
        return term_text(arg, spell_iri) if isinstance(arg, str) else str(arg)
    parts = [annotation_text(pair, spell_iri) for pair in arg.annotations]
    return f"{arg.name}({' '.join(parts + [functional_text(inner, spell_iri) for inner in arg.args])})"

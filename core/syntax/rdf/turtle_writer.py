"""Writes Turtle and TriG."""

from itertools import groupby

from ...model import vocabulary as v
from ...model.ontology import Ontology
from ...model.term_forms import escaped_iri, escaped_literal
from ...model.terms import is_iri, is_literal
from ...model.types import Term
from ..abbreviator import Abbreviator, relative
from .descriptions import Description, Value, descriptions
from .escapes import quoted

_INDENT = "    "
# A longer bracket or list is spread over several lines.
_MAX_WIDTH = 100


def write_turtle(ontology: Ontology) -> str:
    return _document(ontology, with_graphs=False)


def write_trig(ontology: Ontology) -> str:
    return _document(ontology, with_graphs=True)


def _document(ontology: Ontology, *, with_graphs: bool) -> str:
    writer = TurtleWriter(Abbreviator(ontology.prefixes))
    prefixes = [f"@prefix {prefix}: <{relative(iri)}> ." for prefix, iri in writer.names.prefixes.items()]
    paragraphs = ["\n".join(prefixes)]
    for graph, described in descriptions(ontology).items():
        if not graph:
            paragraphs += map(writer.description, described)
        elif with_graphs:
            paragraphs.append(f"{writer.term(graph)} {{")
            paragraphs += map(writer.description, described)
            paragraphs.append("}")
    return "\n\n".join(paragraphs) + "\n"


class TurtleWriter:
    """Spells terms and descriptions with a document's prefixes."""

    def __init__(self, names: Abbreviator) -> None:
        self.names = names

    def term(self, term: Term) -> str:
        if is_iri(term):
            return self.names.short(term) or f"<{relative(escaped_iri(term))}>"
        if not is_literal(term):
            return term
        text, language, datatype = escaped_literal(term)
        if language:
            return f"{quoted(text)}@{language}"
        if datatype:
            return f"{quoted(text)}^^{self.term(datatype)}"
        return quoted(text)

    def description(self, description: Description) -> str:
        subject = self.term(description.subject) if description.subject else "[]"
        pairs = f" ;\n{_INDENT}".join(self._pairs(description, _INDENT))
        return f"{subject} {pairs} ."

    def _pairs(self, description: Description, indent: str) -> list[str]:
        """Returns each predicate with all its values."""
        lines = []
        for predicate, group in groupby(description.pairs, lambda pair: pair[0]):
            pairs = list(group)
            inner = indent + _INDENT if len(pairs) > 1 else indent
            values = [self.value(value, inner) for _, value in pairs]
            if predicate == v.TYPE:
                lines.append("a " + ", ".join(values))
            else:
                lines.append(f"{self.term(predicate)} " + f" ,\n{inner}".join(values))
        return lines

    def value(self, value: Value, indent: str) -> str:
        if isinstance(value, str):
            return self.term(value)
        inner = indent + _INDENT
        if isinstance(value, Description):
            return _bracketed(self._pairs(value, inner), brackets="[]", separator=" ;", indent=indent)
        items = [self.value(item, inner) for item in value]
        return _bracketed(items, brackets="()", separator="", indent=indent)


def _bracketed(parts: list[str], *, brackets: str, separator: str, indent: str) -> str:
    opening, closing = tuple(brackets)
    inside = f"{separator} ".join(parts)
    line = f"{opening} {inside} {closing}"
    if len(line) <= _MAX_WIDTH and "\n" not in line:
        return line
    inner = indent + _INDENT
    inside = f"{separator}\n{inner}".join(parts)
    return f"{opening}\n{inner}{inside}\n{indent}{closing}"

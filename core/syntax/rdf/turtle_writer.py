"""Writes Turtle and TriG."""

import re
from itertools import groupby

from ...model import vocabulary as v
from ...model.ontology import Ontology
from ..abbreviator import Abbreviator, relative
from .descriptions import Description, Value, descriptions

_INDENT = "    "
_ONE_LINE = 100


_ESCAPE = re.compile(r"\\.")


def write_turtle(ontology: Ontology) -> str:
    return _document(ontology, with_graphs=False)


def write_trig(ontology: Ontology) -> str:
    return _document(ontology, with_graphs=True)


def _document(ontology: Ontology, *, with_graphs: bool) -> str:
    writer = TurtleWriter(Abbreviator(ontology.prefixes))
    parts = ["\n".join(f"@prefix {prefix}: <{relative(iri)}> ." for prefix, iri in writer.names.prefixes.items())]
    for graph, described in descriptions(ontology).items():
        if not graph:
            parts += map(writer.description, described)
        elif with_graphs:
            parts += [f"{writer.term(graph)} {{", *map(writer.description, described), "}"]
    return "\n\n".join(parts) + "\n"


class TurtleWriter:
    def __init__(self, names: Abbreviator) -> None:
        self.names = names

    def term(self, term: str) -> str:
        if term[0] == "<":
            return self.names.short(term) or f"<{relative(term[1:-1])}>"
        if term[0] == '"' and term[-1] == ">":
            text, _, datatype = term.rpartition("^^")
            return f"{self.term(text)}^^{self.term(datatype)}"
        if term[0] == '"' and "\\n" in term:
            # Easier to read, and the OWL API takes an escaped line break for the letter n.
            text, _, language = term[1:].rpartition('"')
            lines = _ESCAPE.sub(lambda match: "\n" if match[0] == "\\n" else match[0], text)
            return f'"""{lines}"""{language}'
        return term

    def description(self, description: Description) -> str:
        subject = self.term(description.subject) if description.subject else "[]"
        return f"{subject} " + f" ;\n{_INDENT}".join(self._pairs(description, _INDENT)) + " ."

    def _pairs(self, description: Description, indent: str) -> list[str]:
        lines = []
        for predicate, pairs in groupby(description.pairs, lambda pair: pair[0]):
            listed = [value for _, value in pairs]
            values = [self.value(value, indent + _INDENT * (len(listed) > 1)) for value in listed]
            separator = ", " if predicate == v.TYPE else f" ,\n{indent}{_INDENT}"
            lines.append(f"{'a' if predicate == v.TYPE else self.term(predicate)} {separator.join(values)}")
        return lines

    def value(self, value: Value, indent: str) -> str:
        if isinstance(value, str):
            return self.term(value)
        inner = indent + _INDENT
        if isinstance(value, Description):
            opening, separator, closing, parts = "[", " ;", "]", self._pairs(value, inner)
        else:
            opening, separator, closing, parts = "(", "", ")", [self.value(item, inner) for item in value]
        line = f"{opening} {f'{separator} '.join(parts)} {closing}"
        if len(line) <= _ONE_LINE and "\n" not in line:
            return line
        return f"{opening}\n{inner}" + f"{separator}\n{inner}".join(parts) + f"\n{indent}{closing}"

"""The one way out: from statements to a document, which is read back before it counts."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..errors import ConversionError, OntotrailError, ReadError
from ..memory import collector_paused
from ..model.axioms import is_declaration
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.renderer import described
from ..phrases import counted
from ..progress import Progress, silent
from .abbreviator import Abbreviator
from .obo.writer import write_obo
from .owl.axiom_list import AxiomList
from .owl.functional_writer import write_functional
from .owl.manchester_writer import write_manchester
from .owl.xml_writer import write_owlxml
from .rdf.flat_writers import write_jsonld, write_lines
from .rdf.turtle_writer import write_turtle
from .rdf.xml_writer import write_rdfxml
from .read import read_exactly
from .reading import Syntax

_SHOWN = 12


@dataclass(frozen=True)
class Written:
    syntax: Syntax
    data: bytes
    # The statements that the document lacks, and those that it has besides, each as a line for a person.
    lost: list[str]
    added: list[str]
    added_declarations: int
    needs_graphs: bool

    def refusal(self) -> str:
        better = "TriG, N-Quads or JSON-LD" if self.needs_graphs else "Turtle"
        lines = [f"{self.syntax.title_text} cannot carry {counted(len(self.lost), 'statement')}; {better} can:"]
        lines += [f"  {line}" for line in self.lost[:_SHOWN]]
        return "\n".join(lines + [f"  and {len(self.lost) - _SHOWN:,} more"] * (len(self.lost) > _SHOWN))

    def additions(self) -> str:
        parts = [counted(self.added_declarations, "declaration")] * bool(self.added_declarations)
        if self.added:
            parts.append(f"{counted(len(self.added), 'other statement')}, such as {self.added[0]}")
        return f"{self.syntax.title_text} adds {' and '.join(parts)}" if parts else ""

    def whole(self) -> bytes:
        if self.lost:
            raise ConversionError(self.refusal())
        return self.data


def syntax_named(name: str) -> Syntax:
    """By its name, its title or its usual extension."""
    key = re.sub("[^a-z]", "", name.lower())
    named = {word: s for s in Syntax for word in (s.value, s.extension[1:])} | {
        "rdf": Syntax.RDF_XML,
        "xml": Syntax.RDF_XML,
    }
    if key not in named:
        raise OntotrailError(f"there is no syntax {name!r}; choose from {', '.join(Syntax)}")
    return named[key]


def write(ontology: Ontology, syntax: Syntax, progress: Progress = silent) -> Written:
    def read_back(text: str) -> set[str]:
        try:
            return read_exactly(text.encode(), f"the {syntax.title_text} that was written").statements
        except ReadError as error:
            raise ConversionError(f"{syntax.title_text} cannot carry this ontology, but TriG can ({error})") from error

    with collector_paused():
        progress("Writing", None)
        text = write_obo(ontology, read_back) if syntax is Syntax.OBO else _text(ontology, syntax)
        progress("Reading it back", None)
        wanted, found = set(ontology.statements()), read_back(text)
        lost, added = wanted - found, found - wanted
        declarations = {text for text in added if is_declaration(text)}
        needs_graphs = any(" GRAPH <" in text or text[0] == "{" for text in lost)
        lines = [described(ontology, Names(ontology), texts) for texts in (lost, added - declarations)]
    return Written(syntax, text.encode(), lines[0], lines[1], len(declarations), needs_graphs)


def _text(ontology: Ontology, syntax: Syntax) -> str:
    match syntax:
        case Syntax.TURTLE | Syntax.TRIG:
            return write_turtle(ontology, with_graphs=syntax is Syntax.TRIG)
        case Syntax.N_TRIPLES | Syntax.N_QUADS:
            return write_lines(ontology, with_graphs=syntax is Syntax.N_QUADS)
        case Syntax.RDF_XML:
            return write_rdfxml(ontology)
        case Syntax.JSON_LD:
            return write_jsonld(ontology)
        case _:
            writers = {Syntax.FUNCTIONAL: write_functional, Syntax.OWL_XML: write_owlxml}
            return writers.get(syntax, write_manchester)(AxiomList(ontology), Abbreviator(ontology.prefixes))

"""Writes facts in five syntaxes, in a steady order and with one value on a line, as ontology editors do."""

from collections.abc import Callable
from typing import NamedTuple

from .functional import write_functional
from .manchester import write_manchester
from .obo import write_obo
from .rdf_xml import write_rdf_xml
from .turtle import write_turtle


class Syntax(NamedTuple):
    suffix: str
    write: Callable


SYNTAXES = {
    "turtle": Syntax(".ttl", write_turtle),
    "rdfxml": Syntax(".rdf", write_rdf_xml),
    "functional": Syntax(".ofn", write_functional),
    "manchester": Syntax(".omn", write_manchester),
    "obo": Syntax(".obo", write_obo),
}

"""Free RDF about a project, model or version. It is kept as Turtle in which `<>` is the item itself."""

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.types import StatementText
from ..progress import silent
from ..syntax.rdf.reader import read_rdf
from ..syntax.registry import Syntax


def statements_of_metadata(turtle: str, item_iri: str) -> set[StatementText]:
    try:
        return read_rdf(turtle.encode(errors="replace"), Syntax.TURTLE, item_iri, silent).statements
    except ReadError as error:
        raise error.in_file("the metadata") from error


def checked_metadata(turtle: str) -> str:
    """Returns the Turtle as it is, or raises a ReadError."""
    if turtle:
        statements_of_metadata(turtle, v.DEFAULT_BASE)
    return turtle

"""The one way in: from a document's bytes to its statements."""

from pathlib import Path

from ..errors import OntotrailError, ReadError
from ..memory import collector_paused
from ..model import vocabulary as v
from ..progress import Progress, silent
from .archives import load, unpack
from .charsets import decode
from .detection import candidates, conflict_line
from .enrichment import IDENTIFIER_NAME, take_out_identifiers
from .obo.reader import read_obo
from .obo.revisions import Revisions
from .owl.functional_reader import read_functional
from .owl.manchester_reader import read_manchester
from .owl.xml_reader import read_owlxml
from .profile import profile_problems
from .rdf.jsonld_reader import read_jsonld
from .rdf.reader import iri_fault, read_rdf
from .rdf.xml_reader import read_rdfxml
from .reading import Problem, Reading, Syntax

# Raise this whenever any document would read differently. Repositories then rebuild their statement index.
READER_VERSION = 1

_MOST_PROBLEMS = 2000
_CONFLICT = "git conflict markers (<<<<<<<) were left in the file"


def read_file(path: Path, base: str | None = None, progress: Progress = silent) -> Reading:
    return read(load(path), str(path), base, progress)


def read(
    data: bytes, name: str, base: str | None = None, progress: Progress = silent, earlier: Revisions | None = None
) -> Reading:
    """The statements that a document is compared by, and its problems. `earlier` speeds up a run of revisions."""
    with collector_paused():
        reading, text = _read_without_identifiers(data, name, base, progress, earlier)
        problems = dict.fromkeys(reading.problems + profile_problems(reading, text))
    reading.problems = sorted(problems, key=lambda problem: problem.line or 0)
    if (more := len(problems) - _MOST_PROBLEMS) > 0:
        reading.problems[_MOST_PROBLEMS:] = [Problem(None, f"and {more:,} more warnings")]
    return reading


def read_quietly(data: bytes, name: str, base: str | None = None) -> Reading:
    """As `read`, without looking for what is outside OWL DL."""
    with collector_paused():
        return _read_without_identifiers(data, name, base, silent)[0]


def _read_without_identifiers(
    data: bytes, name: str, base: str | None, progress: Progress, earlier: Revisions | None = None
) -> tuple[Reading, bytes]:
    reading, text = _read(data, name, base, progress, earlier)
    reading.identifiers = take_out_identifiers(reading.statements) if IDENTIFIER_NAME in text else {}
    return reading, text


def read_exactly(data: bytes, name: str, base: str | None = None) -> Reading:
    """Every statement in a document, the identifiers of anonymous individuals among them."""
    with collector_paused():
        return _read(data, name, base, silent)[0]


def _read(
    data: bytes, name: str, base: str | None, progress: Progress, earlier: Revisions | None = None
) -> tuple[Reading, bytes]:
    if base is not None and iri_fault(base):
        raise OntotrailError(f"the base {base!r} is not an absolute IRI")
    try:
        problems: list[Problem] = []
        text = decode(unpack(data), problems)
        reading = _read_text(text, base or v.DEFAULT_BASE, progress, earlier)
    except ReadError as error:
        raise error.in_file(name) from error.__cause__
    except MemoryError:
        raise ReadError("there is not enough memory to read it", file=name) from None
    reading.problems += problems
    return reading, text


def _read_text(data: bytes, base: str, progress: Progress, earlier: Revisions | None) -> Reading:
    errors = []
    conflict = conflict_line(data)
    for syntax in candidates(data):
        # OBO is read so tolerantly that both sides of a conflict would get in.
        if conflict and syntax is Syntax.OBO:
            break
        try:
            if earlier and syntax is Syntax.OBO:
                reading = earlier.read(data, base, progress)
            else:
                reading = _read_as(syntax, data, base, progress)
        except ReadError as error:
            errors.append(error)
            if error.line is None:
                break
        else:
            if conflict:
                reading.problems.append(Problem(conflict, f"it looks as if {_CONFLICT}, inside a text"))
            return reading
    if conflict:
        raise ReadError(f"{_CONFLICT}; finish the merge first", conflict)
    # The syntax that got furthest is the one that the author meant.
    raise max(reversed(errors), key=lambda error: (error.line is None, error.line, error.column or 0))


def _read_as(syntax: Syntax, data: bytes, base: str, progress: Progress) -> Reading:
    match syntax:
        case Syntax.RDF_XML:
            return read_rdfxml(data, base, progress)
        case Syntax.JSON_LD:
            return read_jsonld(data, base, progress)
        case Syntax.FUNCTIONAL:
            return read_functional(data, base, progress)
        case Syntax.OWL_XML:
            return read_owlxml(data, base, progress)
        case Syntax.MANCHESTER:
            return read_manchester(data, base, progress)
        case Syntax.OBO:
            return read_obo(data, base, progress)
        case _:
            return read_rdf(data, syntax, base, progress)

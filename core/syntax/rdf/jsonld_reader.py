"""Reads JSON-LD, keeping the keys that a JSON-LD processor would drop."""

import json
from collections.abc import Iterable, Iterator
from urllib.parse import urljoin

import pyoxigraph as ox

from ... import limits
from ...errors import ReadError
from ...model import terms
from ...model import vocabulary as v
from ...model.collector import statements_of
from ...model.statement import Quad
from ...progress import Progress
from ..reading import LineFinder, Problem, Reading
from ..registry import Syntax
from .reader import QuadConverter, read_rdf

# The namespace of keys that the context does not define.
_UNMAPPED = v.Namespace(v.own.iri + "key/")


def read_jsonld(data: bytes, base: str, progress: Progress) -> Reading:
    document = _load(data)
    lines = LineFinder(data)
    _check_depth_and_contexts(document, lines)
    _add_fallback_vocabulary(document)
    converter = QuadConverter(data)
    unmapped_keys: dict[str, None] = {}
    # Unless it is lenient, the parser leaves out statements with an illegal IRI without a word.
    parser = ox.parse(json.dumps(document), ox.RdfFormat.JSON_LD, base_iri=base, lenient=True)
    try:
        statements = statements_of(_resolve_types(converter.quads(parser), base, unmapped_keys))
    except SyntaxError as error:
        # Reading the document as it was written finds the line.
        read_rdf(data, Syntax.JSON_LD, base, progress)
        raise ReadError(error.msg) from error
    if unmapped_keys and b'"@' not in data:
        raise ReadError("this is plain JSON, not JSON-LD: it has no @context and no @id", 1)
    problems = converter.problems
    for key in unmapped_keys:
        message = f"the key {key!r} is not in the @context; it is kept under its own name"
        problems.append(Problem(lines.line_of(json.dumps(key)), message))
    return Reading(Syntax.JSON_LD, statements, dict(parser.prefixes), problems)


def _load(data: bytes) -> object:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
            cause = "the file is cut off: its JSON is not closed"
        else:
            cause = f"the JSON is malformed: {error.msg}"
        raise ReadError(cause, error.lineno, error.colno) from error
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        raise ReadError(f"the JSON is malformed: {error}") from error


def _too_deep() -> ReadError:
    return ReadError(f"the JSON nests deeper than the limit of {limits.DOCUMENT_NESTING} levels")


def _as_list(value: object) -> list[object]:
    """JSON-LD lets one value stand for a list of one."""
    return value if isinstance(value, list) else [value]


def _add_fallback_vocabulary(document: object) -> None:
    for node in _as_list(document):
        if isinstance(node, dict):
            node["@context"] = [{"@vocab": _UNMAPPED.iri}, *_as_list(node.get("@context") or [])]


def _check_depth_and_contexts(document: object, lines: LineFinder) -> None:
    stack = [(document, 0)]
    while stack:
        value, depth = stack.pop()
        # The JSON-LD parser recurses, and a stack overflow cannot be caught.
        if depth > limits.DOCUMENT_NESTING:
            raise _too_deep()
        if isinstance(value, dict):
            for remote in (value.get("@import"), *_as_list(value.get("@context"))):
                if isinstance(remote, str):
                    cause = f"the context {remote} is in another document, which is never fetched; paste it in"
                    raise ReadError(cause, lines.line_of(remote))
            value = list(value.values())
        if isinstance(value, list):
            stack += [(item, depth + 1) for item in value if isinstance(item, dict | list)]


def _resolve_types(quads: Iterable[Quad], base: str, unmapped_keys: dict[str, None]) -> Iterator[Quad]:
    """Notes the unmapped keys. A type that is not mapped is relative to the base, as the standard says."""
    for subject, predicate, value, graph in quads:
        if predicate in _UNMAPPED:
            unmapped_keys[terms.iri_value(predicate).removeprefix(_UNMAPPED.iri)] = None
        elif predicate == v.TYPE and terms.is_iri(value) and value in _UNMAPPED:
            value = terms.iri(urljoin(base, terms.iri_value(value).removeprefix(_UNMAPPED.iri)))
        yield subject, predicate, value, graph

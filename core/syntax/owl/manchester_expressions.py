"""The tokens, names, literals and expressions of the Manchester syntax."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from ... import limits
from ...errors import ReadError
from ...model import vocabulary as v
from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from .document import LineCounter, OwlDocument, too_deep
from .functional_text import QUOTED, unquoted

T = TypeVar("T")

_TOKEN = re.compile(
    rf"""(?:\s++|\#[^\n]*+)*+(
        {QUOTED} | <(?![\s\d="+-])[^<>\n]*+> | \^\^ | -> | [<>]=? | [(),\[\]{{}}?]
      | (?:Annotations|Prefix|Ontology|Import|Rule):(?![\w]) | [^\s(),\[\]{{}}"<>^?]++ | \Z | .
    )""",
    re.VERBOSE | re.DOTALL,
)
_NUMBERS = (
    (re.compile(r"([+-]?\d+)"), v.xsd("integer")),
    (re.compile(r"([+-]?\d+\.\d+)"), v.xsd("decimal")),
    (re.compile(r"([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)[fF]"), v.xsd("float")),
    (re.compile(r"(true|false)"), v.BOOLEAN),
)
_FACETS = {symbol: facet for facet, symbol in v.FACETS.items()}
_SHORT_DATATYPES = ("integer", "decimal", "float", "string")
_QUANTIFIERS = {"some": "SomeValuesFrom", "only": "AllValuesFrom"}
_COUNTS = {"min": "MinCardinality", "max": "MaxCardinality", "exactly": "ExactCardinality"}
_RESTRICTING = {*_QUANTIFIERS, *_COUNTS, "value", "Self"}
_KEYWORDS = {*_RESTRICTING, "and", "or", "not", "that", "inverse", "o", "->", "^^"}
_DECLARING = ("DataProperty:", "Datatype:", "ObjectProperty:")


def make(name: str, *args: Arg) -> Construct:
    return Construct(name, args)


class ExpressionParser:
    def __init__(self, text: str, base: str) -> None:
        matches = [(match[1], match.start(1)) for match in _TOKEN.finditer(text)]
        self._tokens, self._starts = [token for token, _ in matches] + ["", ""], [start for _, start in matches]
        self._lines = LineCounter(text)
        self.position = 0
        self.document = OwlDocument(base, self._line)
        self._depth = 0
        self._declared: dict[str, set[str]] = {keyword: set() for keyword in _DECLARING}

    def _line(self) -> int:
        self._lines.position = self._starts[min(max(self.position - 1, 0), len(self._starts) - 1)]
        return self._lines()

    @property
    def offset(self) -> int:
        """Where the next token starts."""
        return self._starts[min(self.position, len(self._starts) - 1)]

    @property
    def end_of_last(self) -> int:
        return self._starts[self.position - 1] + len(self._tokens[self.position - 1])

    @property
    def share_read(self) -> float:
        return self.position / len(self._tokens)

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[min(self.position + ahead, len(self._tokens) - 1)]

    def take(self) -> str:
        self.position += 1
        return self.peek(-1)

    def accept(self, token: str) -> bool:
        found = self._tokens[self.position] == token
        self.position += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(f"'{token}'")

    def unexpected(self, wanted: str) -> ReadError:
        found = self.peek()
        self.position += bool(found)
        if found in ("", '"'):
            cause = "a text is never closed" if found else f"it ends where {wanted} should follow"
            return ReadError(f"the file is cut off: {cause}", self._line())
        return ReadError(f"expected {wanted}, found {found[:60]}", self._line())

    def find_declarations(self) -> None:
        """Whether a restriction is on data depends on frames that may come later in the file."""
        start = self.position
        for position in [n for n, token in enumerate(self._tokens) if token in _DECLARING]:
            self.position = position + 1
            if self.is_name():
                self._declared[self._tokens[position]].add(self.name())
        self.position = start

    def is_data_property(self, arg: Arg) -> bool:
        return arg in self._declared["DataProperty:"] or arg in (v.owl("topDataProperty"), v.owl("bottomDataProperty"))

    def is_object_property(self, arg: Arg) -> bool:
        return isinstance(arg, Construct) or arg in self._declared["ObjectProperty:"]

    def is_name(self, ahead: int = 0) -> bool:
        token = self.peek(ahead)
        if token[:1] == "<":
            return token[-1] == ">"
        return bool(token) and token[0] not in '(),[]{}?">@^' and token[-1] != ":" and token not in _KEYWORDS

    def name(self) -> str:
        if not self.is_name():
            raise self.unexpected("a name")
        token = self.take()
        if token[0] == "<":
            return self.document.iri(token[1:-1])
        return self.document.anonymous(token) if token.startswith("_:") else self.document.expand(token)

    def is_literal(self, ahead: int = 0) -> bool:
        token = self.peek(ahead)
        return (token[:1] == '"' and len(token) > 1) or any(pattern.fullmatch(token) for pattern, _ in _NUMBERS)

    def literal(self) -> str:
        if not self.is_literal():
            raise self.unexpected("a literal")
        token = self.take()
        if token[0] != '"':
            return next(self.document.literal(m[1], "", kind) for p, kind in _NUMBERS if (m := p.fullmatch(token)))
        language = self.take()[1:] if self.peek()[:1] == "@" else ""
        return self.document.literal(unquoted(token), language, self._datatype() if self.accept("^^") else "")

    def value(self) -> str:
        return self.literal() if self.is_literal() else self.name()

    def _datatype(self) -> str:
        if self.peek().startswith("_:"):
            raise self.unexpected("a datatype")
        return v.xsd(self.take()) if self.peek() in _SHORT_DATATYPES else self.name()

    def separated(self, item: Callable[[], T], separator: str = ",") -> list[T]:
        items = [item()]
        while self.accept(separator):
            items.append(item())
        return items

    def _nested(self, inside: Callable[[], T]) -> T:
        self._depth += 1
        # Each level takes several frames of Python's stack.
        if self._depth > limits.DOCUMENT_NESTING // 2:
            raise too_deep(self._line(), limits.DOCUMENT_NESTING // 2)
        result = inside()
        self._depth -= 1
        return result

    def annotations(self) -> tuple[Pair, ...]:
        return tuple(self._nested(lambda: self.separated(self.annotation))) if self.accept("Annotations:") else ()

    def annotation(self) -> Pair:
        nested = self.annotations()
        return self.document.annotation([self.name(), self.value()], nested)

    def property_expression(self) -> Arg:
        if not self.accept("inverse"):
            return self.name()
        is_bracketed = self.accept("(")
        inverse = make("ObjectInverseOf", self.name())
        if is_bracketed:
            self.expect(")")
        return inverse

    def description(self) -> Arg:
        return self._boolean("Object", self.primary)

    def data_range(self) -> Arg:
        return self._boolean("Data", self.data_primary)

    def _boolean(self, sort: str, operand: Callable[[], Arg]) -> Arg:
        alternatives = []
        while True:
            parts = [operand()]
            while self.accept("and") or self.accept("that"):
                parts.append(operand())
            alternatives.append(make(f"{sort}IntersectionOf", *parts) if len(parts) > 1 else parts[0])
            if not self.accept("or"):
                return make(f"{sort}UnionOf", *alternatives) if len(alternatives) > 1 else alternatives[0]

    def _closed(self, inside: Callable[[], T], closer: str) -> T:
        result = self._nested(inside)
        self.expect(closer)
        return result

    def primary(self) -> Arg:
        if self.accept("not"):
            return make("ObjectComplementOf", self._nested(self.primary))
        if self.accept("("):
            return self._closed(self.description, ")")
        if self.accept("{"):
            return make("ObjectOneOf", *self._closed(lambda: self.separated(self.name), "}"))
        subject = self.property_expression()
        return self._restriction(subject) if self.peek() in _RESTRICTING else subject

    def _restriction(self, on: Arg) -> Arg:
        word = self.take()
        if word == "Self" or (word == "some" and self.accept("Self")):
            return make("ObjectHasSelf", on)
        if word == "value":
            return make("DataHasValue" if self.is_literal() else "ObjectHasValue", on, self.value())
        number: list[Arg] = []
        if word in _COUNTS:
            if not self.peek().isdecimal() or len(self.peek()) > 30:
                raise self.unexpected("a number")
            number = [int(self.take())]
        is_data = self.is_data_property(on) or (not self.is_object_property(on) and self.starts_data_range())
        has_filler = word in _QUANTIFIERS or self.is_name() or self.peek() in ("(", "{", "not", "inverse")
        filler = [self._nested(self.data_primary if is_data else self.primary)] if has_filler else []
        return make(("Data" if is_data else "Object") + (_QUANTIFIERS | _COUNTS)[word], *number, on, *filler)

    def starts_data_range(self) -> bool:
        start = self.position
        while self.peek() in ("(", "not"):
            self.position += 1
        if self.peek() == "{":
            found = self.is_literal(1)
        else:
            name = self._datatype() if self.is_name() and not self.peek().startswith("_:") else "<>"
            found = name in v.xsd or name in v.BUILT_IN_DATATYPES or name in self._declared["Datatype:"]
        self.position = start
        return found

    def data_primary(self) -> Arg:
        if self.accept("not"):
            return make("DataComplementOf", self._nested(self.data_primary))
        if self.accept("("):
            return self._closed(self.data_range, ")")
        if self.accept("{"):
            return make("DataOneOf", *self._closed(lambda: self.separated(self.literal), "}"))
        datatype = self._datatype()
        if not self.accept("["):
            return datatype
        facets = self._closed(lambda: self.separated(self._facet), "]")
        return make("DatatypeRestriction", datatype, *(part for facet in facets for part in facet))

    def _facet(self) -> tuple[str, str]:
        return _FACETS[self.take()] if self.peek() in _FACETS else self.name(), self.literal()

"""Parses the rule language of OWL-S(T), section 5."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from ..errors import QueryError

if TYPE_CHECKING:
    import lark

_GRAMMAR = r"""
    start: prefix* head _ARROW body "."?
    prefix: "PREFIX"i NAME IRI
    head: pattern (","? pattern)*
    body: _item (","? _item)*
    _item: pattern | comparison
    pattern: "(" _term "," _term "," _term ")" (_level _level?)?
    _level: "[" (VARIABLE | LEVEL_NAME) "]"
    comparison: _operand OPERATOR _operand
    _operand: boundary | DATE | _term
    boundary: BOUNDARY (VARIABLE | LEVEL_NAME) ")"
    _term: VARIABLE | IRI | TEXT | NUMBER | NAME | QUOTED

    _ARROW: "←" | "<-" | ":-"
    OPERATOR: "<=" | ">=" | "!=" | /[<>=≤≥≠]/
    BOUNDARY.3: /(init|end)\s*\(/
    VARIABLE.2: /\?\w+|[^\W\d]\w*\?(?!\w)/
    DATE.2: /\d{4}-\d\d-\d\d(T[\d:.]*\d(Z|[+-]\d\d:\d\d)?)?/
    IRI.2: /<[A-Za-z][\w+.-]*:[^<>\s]*>/
    TEXT: /"(\\.|[^"\\\n])*"(@[A-Za-z][\w-]*|\^\^(<[^<>\s]*>|\w*:\w+))?/
    NUMBER: /-?\d+(\.\d+)?/
    NAME: /([^\W\d]|:(?!-))([\w:-]|\.(?=\w))*/
    QUOTED: /'[^'\n]+'/
    LEVEL_NAME: /'[^'\n]+'|[^\s?()\[\]']+/
    %ignore /\s+/
    %ignore /#[^\n]*/
"""
_EXPECTED = {
    "_ARROW": "←",
    "OPERATOR": "a comparison",
    "VARIABLE": "a variable",
    "NAME": "a name",
    "LEVEL_NAME": "a version",
    "COMMA": "a comma",
    "LPAR": "(",
    "RPAR": ")",
    "LSQB": "[",
    "RSQB": "]",
}


class Word(NamedTuple):
    """One term or operand of a rule, with its place."""

    # A terminal of the grammar, or else "init" or "end".
    kind: str
    text: str
    line: int
    column: int
    # For init and end, whether what they are of is a variable.
    is_variable: bool

    @property
    def is_boundary(self) -> bool:
        return self.kind in ("init", "end")

    @property
    def place(self) -> str:
        """A name that no other word of the rule has."""
        return f"{self.line}:{self.column}"

    def error(self, cause: str) -> QueryError:
        return QueryError(f"line {self.line}, column {self.column}: {cause}")


class Pattern(NamedTuple):
    """`(subject, predicate, object)[state][version]`, where either pair of brackets may be left out."""

    terms: tuple[Word, ...]
    state: Word | None
    version: Word | None

    @property
    def brackets(self) -> list[Word]:
        return [word for word in (self.state, self.version) if word]


class Comparison(NamedTuple):
    """A test on two terms, times, states or versions."""

    left: Word
    operator: str
    right: Word


class Rule(NamedTuple):
    """The head is the answer. The body's patterns and comparisons are kept apart."""

    prefixes: dict[str, str]
    head: list[Pattern]
    body: list[Pattern]
    comparisons: list[Comparison]


def parse_rule(text: str) -> Rule:
    import lark

    try:
        tree = _parser().parse(text)
    except lark.UnexpectedInput as error:
        raise _syntax_error(error) from None
    *declarations, head, body = _subtrees(tree)

    rule = Rule(prefixes={}, head=[_pattern(pattern) for pattern in _subtrees(head)], body=[], comparisons=[])
    for declaration in declarations:
        prefix, namespace = map(str, declaration.children)
        rule.prefixes[prefix.rstrip(":")] = namespace.strip("<>")
    for item in _subtrees(body):
        if item.data == "pattern":
            rule.body.append(_pattern(item))
        else:
            left, operator, right = item.children
            rule.comparisons.append(Comparison(_word(left), str(operator), _word(right)))
    return rule


@cache
def _parser() -> lark.Lark:
    import lark

    return lark.Lark(_GRAMMAR, parser="lalr")


def _syntax_error(error: lark.UnexpectedInput) -> QueryError:
    # Each kind of lark's errors has its own names for what was expected and what was found.
    expected = getattr(error, "accepts", None) or getattr(error, "expected", None) or getattr(error, "allowed", None)
    options = " or ".join(words for terminal, words in _EXPECTED.items() if terminal in (expected or ()))
    token = getattr(error, "token", None)
    if token == "":
        found = "the rule ends"
    else:
        found = f"there is {str(token or getattr(error, 'char', ''))!r}"
    return QueryError(f"line {error.line}, column {error.column}: {found} where {options} should be")


def _subtrees(tree: lark.Tree[lark.Token]) -> list[lark.Tree[lark.Token]]:
    return [child for child in tree.children if not isinstance(child, str)]


def _word(node: lark.Token | lark.Tree[lark.Token]) -> Word:
    if not isinstance(node, str):
        function, argument = node.children
        kind = "init" if str(function).startswith("init") else "end"
        return _word(argument)._replace(kind=kind)
    text = str(node)
    if node.type == "VARIABLE":
        text = text.strip("?")
    elif node.type in ("QUOTED", "LEVEL_NAME"):
        text = text.strip("'")
    return Word(node.type, text, node.line or 0, node.column or 0, is_variable=node.type == "VARIABLE")


def _pattern(tree: lark.Tree[lark.Token]) -> Pattern:
    subject, predicate, value, *brackets = map(_word, tree.children)
    state = None
    if brackets and brackets[0].is_variable:
        state = brackets.pop(0)
    if len(brackets) > 1:
        raise brackets[0].error("the first brackets hold a variable for the state, as in [?S][v1]")
    version = brackets[0] if brackets else None
    return Pattern((subject, predicate, value), state, version)

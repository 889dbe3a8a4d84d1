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
    """`kind` is a terminal of the grammar, or init or end."""

    kind: str
    text: str
    line: int
    column: int
    # For init and end, whether what they are of is a variable.
    is_variable: bool

    def error(self, cause: str) -> QueryError:
        return QueryError(f"line {self.line}, column {self.column}: {cause}")


class Pattern(NamedTuple):
    terms: tuple[Word, ...]
    state: Word | None
    version: Word | None


class Comparison(NamedTuple):
    left: Word
    operator: str
    right: Word


class Rule(NamedTuple):
    prefixes: dict[str, str]
    head: list[Pattern]
    body: list[Pattern]
    comparisons: list[Comparison]


@cache
def _parser() -> lark.Lark:
    import lark

    return lark.Lark(_GRAMMAR, parser="lalr")


def _word(node: lark.Token | lark.Tree[lark.Token]) -> Word:
    if not isinstance(node, str):
        function, argument = node.children
        return _word(argument)._replace(kind="init" if str(function).startswith("init") else "end")
    is_variable = node.type == "VARIABLE"
    text = node.strip("?") if is_variable else node.strip("'") if node.type in ("QUOTED", "LEVEL_NAME") else str(node)
    return Word(node.type, text, node.line or 0, node.column or 0, is_variable)


def _pattern(tree: lark.Tree[lark.Token]) -> Pattern:
    words = list(map(_word, tree.children))
    levels = words[3:]
    if len(levels) == 2 and not levels[0].is_variable:
        raise levels[0].error("the first brackets hold a variable for the state, as in [?S][v1]")
    state = levels.pop(0) if levels and levels[0].is_variable else None
    return Pattern(tuple(words[:3]), state, levels[0] if levels else None)


def parse_rule(text: str) -> Rule:
    import lark

    try:
        tree = _parser().parse(text)
    except lark.UnexpectedInput as error:
        wanted = getattr(error, "accepts", None) or getattr(error, "expected", None) or getattr(error, "allowed", ())
        options = " or ".join(words for name, words in _EXPECTED.items() if name in (wanted or ()))
        token = getattr(error, "token", None)
        found = "the rule ends" if token == "" else f"there is {str(token or getattr(error, 'char', ''))!r}"
        raise QueryError(f"line {error.line}, column {error.column}: {found} where {options} should be") from None
    *prefixes, head, body = (child for child in tree.children if isinstance(child, lark.Tree))
    items = [child for child in body.children if isinstance(child, lark.Tree)]
    return Rule(
        {str(each.children[0]).rstrip(":"): str(each.children[1])[1:-1] for each in prefixes},
        [_pattern(each) for each in head.children if isinstance(each, lark.Tree)],
        [_pattern(each) for each in items if each.data == "pattern"],
        [
            Comparison(_word(each.children[0]), str(each.children[1]), _word(each.children[2]))
            for each in items
            if each.data != "pattern"
        ],
    )

"""Replacing IRIs in statements."""

from collections.abc import Callable

from .collector import statements_of
from .expansion import Expander
from .normal_forms import triple_text
from .statement import TOKEN, parse, text_of


def _token(word: str, replace: Callable[[str], str]) -> str:
    if word[0] == '"' and word[-1] == ">":
        quoted, _, datatype = word.rpartition("^^")
        return f"{quoted}^^{replace(datatype)}"
    return replace(word) if word[0] == "<" else word


def lone_iri(value: str) -> str | None:
    """The IRI that a triple's value is or has as its datatype, or "". None if it may be more than one term."""
    if value[0] == '"' and value[-1] == '"':
        return ""
    if " " in value:
        return None
    return value if value[0] == "<" else value[value.rfind("<") :] if value[-1] == ">" else ""


def substituted(text: str, replace: Callable[[str], str]) -> str:
    """The canonical text of a statement with `replace` applied to each IRI, datatypes among them."""

    subject, predicate, rest = text.split(" ", 2)
    # Most statements are plain triples, which need no parsing.
    if subject[0] == "<" and (rest[0] == rest[-1] == '"' or (rest[0] in '<"' and " " not in rest)):
        return triple_text(replace(subject), replace(predicate), _token(rest, replace))
    changed = " ".join([_token(word, replace) for word in TOKEN.findall(text)])
    if changed == text:
        return text
    statement = parse(changed)
    if statement.network:
        # The canonical labels depend on the IRIs around them.
        statement = parse(min(statements_of(Expander().quads(statement)), key=lambda each: each[0] != "{"))._replace(
            copy=statement.copy
        )
    return text_of(statement)

"""Further accessors, for the questions that comparing and patching ask of a statement."""

import re
from typing import Any

from .statement import TOKEN, parse, text_of
from .types import Iri, StatementText

_WORD = re.compile(r'[^\s"<>/#_,.;:()\[\]]+')
_IRI_STEM = re.compile(r"<[^ >]*[/#]")
_COPY_NUMBER = re.compile(r" COPY \d+(?: GRAPH [^ \"]+)?\Z")


def tokens_in(statement: StatementText) -> list[str]:
    """Returns a statement's terms and punctuation in order, each literal in one piece."""
    return TOKEN.findall(statement)


def iris_referred_to(statement: StatementText) -> set[Iri]:
    """Returns the IRIs in a statement's object and annotations, leaving its subject and predicate aside."""
    if statement[-1] == '"':
        return set()
    tokens: list[Any] = TOKEN.findall(statement) if '"' in statement else statement.split(" ")
    return {token for token in tokens[2:] if token[0] == "<"}


def iris_and_datatypes_in(statement: StatementText) -> list[Iri]:
    """Returns the IRIs that a statement uses, in order, with the datatypes of its literals among them."""
    return [token.rpartition("^^")[2] for token in TOKEN.findall(statement) if token[-1] == ">"]


def words_in(text: str) -> set[str]:
    """Returns the lower-case words of the literals and local names in a statement, or in the text of a part of one."""
    return set(_WORD.findall(_IRI_STEM.sub(" ", text).lower()))


def is_copy(statement: StatementText) -> bool:
    """Tells whether a statement is the second or a later one of several equal anonymous individuals."""
    return " COPY " in statement and _COPY_NUMBER.search(statement) is not None


def first_copy(statement: StatementText) -> StatementText:
    """Returns the statement that this is a copy of, or else the statement itself."""
    if not is_copy(statement):
        return statement
    return text_of(parse(statement)._replace(copy=1))


def shareable_part(statement: StatementText, entity: Iri) -> str | None:
    """Returns a key that is equal for statements which say the same of different entities.

    It is None if the statement has annotations or names the entity again, since few others will be like it.
    """
    part = statement.removeprefix(entity)
    if part[-1] == "}" or entity in part:
        return None
    return part

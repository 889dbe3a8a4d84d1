"""Finds words in changed statements without rendering them."""

from ..model.names import Names
from ..model.statement_parts import tokens_in
from ..model.terms import is_iri, is_literal, literal_parts
from ..model.types import Iri, StatementText


class TextFilter:
    """Matches when each word is in the entity's name, the summary, or a text or a name in the statements."""

    def __init__(self, text: str, names: Names) -> None:
        self._words = frozenset(text.casefold().split())
        self._names = names
        self._words_by_entity: dict[Iri, frozenset[str]] = {}

    def __bool__(self) -> bool:
        return bool(self._words)

    def matches(self, entity: Iri, summary: str, *statements: StatementText | None) -> bool:
        missing = _not_in(summary, self._words - self._words_naming(entity))
        for statement in filter(None, statements):
            if not missing:
                break
            for token in tokens_in(statement):
                if is_iri(token):
                    missing -= self._words_naming(token)
                elif is_literal(token):
                    missing = _not_in(literal_parts(token).text, missing)
        return not missing

    def _words_naming(self, entity: Iri) -> frozenset[str]:
        """Returns those of the words that are in an entity's name or identifier."""
        if entity not in self._words_by_entity:
            name = self._names(entity).casefold()
            found = [word for word in self._words if word in name or self._names.is_identified_by(entity, word)]
            self._words_by_entity[entity] = frozenset(found)
        return self._words_by_entity[entity]


def _not_in(text: str, words: frozenset[str]) -> frozenset[str]:
    folded = text.casefold()
    return frozenset(word for word in words if word not in folded)

"""Finds words in changed statements without rendering them."""

from ..model.names import Names
from ..model.statement import TOKEN
from ..model.terms import literal_parts


class TextFilter:
    """Matches when each word is in the entity's name, the summary, or a text or a name in the statements."""

    def __init__(self, text: str, names: Names) -> None:
        self._words = frozenset(text.casefold().split())
        self._names = names
        self._found_in: dict[str, frozenset[str]] = {}

    def __bool__(self) -> bool:
        return bool(self._words)

    def _in_name(self, entity: str) -> frozenset[str]:
        if entity not in self._found_in:
            names, name = self._names, self._names(entity).casefold()
            found = (word for word in self._words if word in name or names.is_identified_by(entity, word))
            self._found_in[entity] = frozenset(found)
        return self._found_in[entity]

    def matches(self, entity: str, summary: str, *statements: str | None) -> bool:
        missing = frozenset(word for word in self._words - self._in_name(entity) if word not in summary.casefold())
        for token in (token for text in statements if text and missing for token in TOKEN.findall(text)):
            if token[0] == "<":
                missing -= self._in_name(token)
            elif token[0] == '"':
                text = literal_parts(token).text.casefold()
                missing = frozenset(word for word in missing if word not in text)
        return not missing

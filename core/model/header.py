"""What an ontology says about itself."""

from collections.abc import Collection

from . import vocabulary as v
from .statement import Anonymous, parse
from .terms import lexical

_DECLARATION = f"{v.TYPE} {v.ONTOLOGY}"


class Header:
    def __init__(self, statements: Collection[str]) -> None:
        self.iri: str | None = None
        self._values: dict[str, list[str]] = {}
        declarations = sorted(text for text in statements if text[-1] != '"' and _DECLARATION in text)
        subjects = {text.split(" ", 1)[0] for text in declarations if text.split(" ", 1)[1].startswith(_DECLARATION)}
        subjects.discard("[")
        starts = tuple(f"{subject} " for subject in subjects)
        about: dict[str, list[str]] = {subject: [] for subject in sorted(subjects)}
        for text in [text for text in statements if text.startswith(starts)] if starts else ():
            about[text.split(" ", 1)[0]].append(text)
        if about:
            # Some files also declare the ontologies that they import, and say nothing more of them.
            subject = max(about, key=lambda each: len(about[each]))
            self.iri = lexical(subject)
            pairs = [pair for text in sorted(about[subject]) if (pair := parse(text).pair)]
        else:
            nodes = [parse(text).subject for text in declarations]
            pairs = [pair for node in nodes if isinstance(node, Anonymous) for pair in node.pairs]
        for predicate, value, _ in pairs:
            if isinstance(value, str):
                self._values.setdefault(predicate, []).append(lexical(value))

    @property
    def names(self) -> list[str]:
        """The IRIs by which another ontology may import this one."""
        return [name for name in (self.iri, self.first(v.VERSION_IRI)) if name]

    def all(self, *predicates: str) -> list[str]:
        return [value for predicate in predicates for value in self._values.get(predicate, ())]

    def first(self, *predicates: str) -> str | None:
        return next(iter(self.all(*predicates)), None)

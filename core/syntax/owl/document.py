"""Gathers what a parser of an OWL syntax finds: the header, prefixes, axioms and problems."""

from __future__ import annotations

import re
from collections.abc import Callable
from urllib.parse import urljoin

from ... import limits
from ...errors import ReadError
from ...model import terms
from ...model import vocabulary as v
from ...model.axioms import Arg, Construct, is_reserved
from ...model.collector import GraphCollector
from ...model.statement import Pair
from ..rdf.reader import iri_fault
from ..reading import Problem, Reading, Syntax
from .functional_text import functional_text
from .grammar import AXIOMS, GrammarError, Sort, entities
from .mapping import DECLARED_TYPES, Mapper

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_LANGUAGE = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")


def too_deep(line: int, limit: int = limits.DOCUMENT_NESTING) -> ReadError:
    return ReadError(f"expressions nest deeper than the limit of {limit} levels", line)


class OwlDocument:
    def __init__(self, base: str, line: Callable[[], int]) -> None:
        """`line` tells where the parser is."""
        self.base = base
        self.line = line
        self.graph = GraphCollector()
        self.mapper = Mapper(self.graph)
        self.prefixes: dict[str, str] = {}
        self.problems: list[Problem] = []
        self.ontology: str | None = None
        self._header: list[Pair] = []
        self._iris: dict[str, str] = {}
        self._declared: set[tuple[str, str]] = set()
        self._implied: set[tuple[str, str]] = set()

    def warn(self, message: str) -> None:
        self.problems.append(Problem(self.line(), message))

    def iri(self, value: str) -> str:
        term = self._iris.get(value)
        if term is None:
            try:
                absolute = value if _ABSOLUTE.match(value) else urljoin(self.base, value) + "#" * value.endswith("#")
            except ValueError:
                absolute = value
            if fault := iri_fault(absolute):
                self.warn(fault)
            term = self._iris[value] = terms.iri(absolute)
        return term

    def declare_prefix(self, prefix: str, namespace: str) -> None:
        self.prefixes[prefix] = namespace if _ABSOLUTE.match(namespace) else terms.iri_value(self.iri(namespace))

    def expand(self, name: str) -> str:
        """A name with no colon has the empty prefix."""
        prefix, local = name.split(":", 1) if ":" in name else ("", name)
        namespace = self.prefixes.get(prefix, v.STANDARD_PREFIXES.get(prefix))
        if namespace is None:
            raise ReadError(f"the prefix {prefix}: of {name} has not been declared", self.line())
        return self.iri(namespace + (re.sub(r"\\(.)", r"\1", local) if "\\" in local else local))

    def literal(self, text: str, language: str = "", datatype: str = "") -> str:
        if language and not _LANGUAGE.fullmatch(language):
            legible = re.sub("[^A-Za-z0-9]+", "-", language).strip("-") or "und"
            self.warn(f"{language!r} is not a legal language tag; it is read as {legible!r}")
            language = legible
        return terms.literal(text, language, datatype)

    @staticmethod
    def anonymous(label: str) -> str:
        return "_:" + terms.iri(label.removeprefix("_:"))[1:-1]

    def about_ontology(self, predicate: str, value: str, annotations: tuple[Pair, ...] = ()) -> None:
        self._header.append(Pair(predicate, value, annotations))

    def keep_uninterpreted(self, text: str, cause: str, subject: str | None = None) -> None:
        """So that it still counts in diffs."""
        self.warn(f"{cause}; it is kept as text")
        if subject:
            self.mapper.triple(subject, v.UNINTERPRETED, terms.literal(text))
        else:
            self.about_ontology(v.UNINTERPRETED, terms.literal(text))

    def axiom(self, axiom: Construct) -> None:
        try:
            used = list(entities(axiom))
            if axiom.name not in AXIOMS:
                raise GrammarError(f"{axiom.name} is no axiom")
        except GrammarError as error:
            self.keep_uninterpreted(functional_text(axiom, str), str(error))
            return
        if axiom.name == "Declaration":
            assert isinstance(axiom.args[0], Construct)
            self._declared.add((used[0][0], axiom.args[0].name))
        elif axiom.name != "AnnotationAssertion":
            # Triples alone would make these annotations, object properties or classes.
            asserts = axiom.name == "ObjectPropertyAssertion"
            marked = (Sort.OBJECT,) if asserts else (Sort.DATA, Sort.ANNOTATION, Sort.DATATYPE)
            self._implied.update((term, sort.value) for term, sort in used if sort in marked)
        self.mapper.axiom(axiom)

    def annotation(self, args: list[Arg], nested: tuple[Pair, ...]) -> Pair:
        if len(args) != 2 or not terms.is_iri(args[0]) or not isinstance(args[1], str):
            raise ReadError("an annotation takes a property and one value", self.line())
        return Pair(str(args[0]), args[1], nested)

    def reading(self, syntax: Syntax) -> Reading:
        for term, name in self._implied - self._declared:
            if not is_reserved(term) and term not in v.xsd:
                self.mapper.triple(term, v.TYPE, DECLARED_TYPES[name])
        if self.ontology or self._header:
            self.mapper.annotate(self.ontology or self.mapper.fresh(), (Pair(v.TYPE, v.ONTOLOGY), *self._header))
        return Reading(syntax, self.graph.statements(), self.prefixes, self.problems)


class LineCounter:
    """The line of a position that only moves forward."""

    def __init__(self, text: str) -> None:
        self.position = 0
        self._text = text
        self._counted, self._line = 0, 1

    def __call__(self) -> int:
        if self.position < self._counted:
            self._counted, self._line = 0, 1
        self._line += self._text.count("\n", self._counted, self.position)
        self._counted = self.position
        return self._line

"""Reads the frames of the Manchester syntax."""

from __future__ import annotations

from collections.abc import Callable

from ...model import vocabulary as v
from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from ...model.terms import is_iri, is_literal
from ...progress import Progress, silent
from ..reading import Reading, Syntax
from .manchester_expressions import ExpressionParser, make

_FRAMES = {
    "Class:": "Class",
    "ObjectProperty:": "ObjectProperty",
    "DataProperty:": "DataProperty",
    "AnnotationProperty:": "AnnotationProperty",
    "Individual:": "NamedIndividual",
    "Datatype:": "Datatype",
}
_BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
_VARIABLES = "urn:swrl:var#"
_ATOM_WORDS = {"sameas": "SameIndividualAtom", "differentfrom": "DifferentIndividualsAtom"}
Span = tuple[int, int]
Section = Callable[[], Construct]


def read_manchester(data: bytes, base: str, progress: Progress) -> Reading:
    parser = FrameParser(data.decode(), base)
    parser.parse(progress)
    return parser.document.reading(Syntax.MANCHESTER)


class FrameParser(ExpressionParser):
    def __init__(self, text: str, base: str) -> None:
        super().__init__(text, base)
        # Where each frame lies in the text, with the keyword, start and items of each of its sections.
        self.frames: list[tuple[Span, list[tuple[str, int, list[Span]]]]] = []
        self._sections_read: list[tuple[str, int, list[Span]]] = []

    def parse(self, progress: Progress = silent) -> None:
        self._prefixes()
        self._record(self._header)
        self.find_declarations()
        while self.peek():
            progress("Reading", 0.8 * self.share_read)
            self._record(self._frame)

    def _record(self, read: Callable[[], None]) -> None:
        start, self._sections_read = self.offset, []
        read()
        if self.offset > start:
            self.frames.append(((start, self.end_of_last), self._sections_read))

    def _open_section(self) -> str:
        self._sections_read.append((self.peek(), self.offset, []))
        return self.take()

    def _note_item(self, start: int) -> None:
        self._sections_read[-1][2].append((start, self.end_of_last))

    def _prefixes(self) -> None:
        document = self.document
        while self.accept("Prefix:") or self.accept("Namespace:"):
            prefix = "" if self.peek()[:1] == "<" else self.take().removesuffix(":")
            if not (self.peek()[:1] == "<" and self.is_name()):
                raise self.unexpected("a namespace in angle brackets")
            document.declare_prefix(prefix, self.take()[1:-1])

    def _header(self) -> None:
        document = self.document
        if self.accept("Ontology:") and self.is_name():
            document.ontology = self.name()
            if self.is_name():
                document.about_ontology(v.VERSION_IRI, self.name())
        while self.peek() in ("Import:", "Annotations:"):
            is_import = self._open_section() == "Import:"
            while True:
                start = self.offset
                predicate, value, nested = Pair(v.IMPORTS, self.name()) if is_import else self.annotation()
                document.about_ontology(predicate, str(value), nested)
                self._note_item(start)
                if is_import or not self.accept(","):
                    break

    def _frame(self) -> None:
        if self.peek() not in _FRAMES:
            self._loose_axiom()
            return
        sort = _FRAMES[self.take()]
        subject = self.description() if sort == "Class" else self.property_expression()
        if is_iri(subject):
            self.document.axiom(make("Declaration", make(sort, subject)))
        lists, singles = self._sections(sort, subject)
        while self.peek() in lists or self.peek() in singles:
            keyword = self._open_section()
            read = lists.get(keyword) or singles[keyword]
            # The OWL API writes some sections with nothing in them.
            while self.peek() == "Annotations:" or not self.peek().endswith(":"):
                start, annotations = self.offset, self.annotations()
                self.document.axiom(read()._replace(annotations=annotations))
                self._note_item(start)
                if keyword in singles or not self.accept(","):
                    break
                if self.peek() != "Annotations:" and self.peek().endswith(":"):
                    self.document.warn("a list ends with a comma")

    def _sections(self, sort: str, it: Arg) -> tuple[dict[str, Section], dict[str, Section]]:
        """The sections of a frame that list axioms, and those that hold one."""

        def to(name: str, read: Callable[[], Arg]) -> Section:
            return lambda: make(name, it, read())

        def annotation() -> Construct:
            predicate = self.name()
            return make("AnnotationAssertion", predicate, it, self.value())

        lists: dict[str, Section] = {"Annotations:": annotation}
        singles: dict[str, Section] = {}
        if sort == "Class":
            axioms = {
                "SubClassOf:": "SubClassOf",
                "EquivalentTo:": "EquivalentClasses",
                "DisjointWith:": "DisjointClasses",
            }
            lists |= {keyword: to(name, self.description) for keyword, name in axioms.items()}
            lists["SuperClassOf:"] = lambda: make("SubClassOf", self.description(), it)
            singles["DisjointUnionOf:"] = lambda: make("DisjointUnion", it, *self.separated(self.description))
            singles["HasKey:"] = lambda: self._key(it)
        elif sort == "NamedIndividual":
            lists["Types:"] = lambda: make("ClassAssertion", self.description(), it)
            lists["Facts:"] = lambda: self._fact(it)
            lists |= {
                "SameAs:": to("SameIndividual", self.name),
                "DifferentFrom:": to("DifferentIndividuals", self.name),
            }
        elif sort == "Datatype":
            lists["EquivalentTo:"] = to("DatatypeDefinition", self.data_range)
        else:
            kind, other = sort.removesuffix("Property"), self.property_expression
            lists["Domain:"] = to(f"{sort}Domain", self.description)
            lists["Range:"] = to(f"{sort}Range", self.data_range if kind == "Data" else self.description)
            lists["SubPropertyOf:"] = to(f"Sub{sort}Of", other)
            lists["SuperPropertyOf:"] = lambda: make(f"Sub{sort}Of", other(), it)
            lists["EquivalentTo:"] = to(f"Equivalent{kind}Properties", other)
            lists["DisjointWith:"] = to(f"Disjoint{kind}Properties", other)
            lists["InverseOf:"] = to(f"Inverse{kind}Properties", other)
            lists["Characteristics:"] = lambda: make(self._characteristic() + sort, it)
            lists["SubPropertyChain:"] = lambda: make(
                f"Sub{sort}Of", make("ObjectPropertyChain", *self.separated(other, "o")), it
            )
        return lists, singles

    def _characteristic(self) -> str:
        if self.peek() not in v.CHARACTERISTICS.values():
            raise self.unexpected("a characteristic such as Functional")
        return self.take()

    def _key(self, subject: Arg) -> Construct:
        keys = [self.property_expression()]
        while self.accept(",") or self.is_name() or self.peek() == "inverse":
            keys.append(self.property_expression())
        data = [key for key in keys if self.is_data_property(key)]
        return make("HasKey", subject, make("", *(key for key in keys if key not in data)), make("", *data))

    def _fact(self, subject: Arg) -> Construct:
        negation = "Negative" * self.accept("not")
        predicate, value = self.property_expression(), self.value()
        return make(
            f"{negation}{'Data' if is_literal(value) else 'Object'}PropertyAssertion", predicate, subject, value
        )

    def _loose_axiom(self) -> None:
        name = self.peek().removesuffix(":")
        readers = {"Classes": self.description, "Properties": self.property_expression, "Individual": self.name}
        listed = (
            "EquivalentClasses",
            "DisjointClasses",
            "EquivalentProperties",
            "DisjointProperties",
            "SameIndividual",
        )
        if name not in (*listed, "DifferentIndividuals", "Rule"):
            raise self.unexpected("a frame such as Class:, or a section of the frame above")
        self.take()
        annotations = self.annotations()
        if name == "Rule":
            axiom = self._rule()
        else:
            members = self.separated(next(read for word, read in readers.items() if word in name))
            sort = "Data" if any(map(self.is_data_property, members)) else "Object"
            axiom = make(name.replace("Properties", f"{sort}Properties"), *members)
        self.document.axiom(axiom._replace(annotations=annotations))

    def _rule(self) -> Construct:
        body = [] if self.peek() == "->" else self.separated(self._atom)
        self.expect("->")
        head = [] if self.peek().endswith(":") or not self.peek() else self.separated(self._atom)
        return make("DLSafeRule", make("Body", *body), make("Head", *head))

    def _atom(self) -> Construct:
        word = _ATOM_WORDS.get(self.peek().lower())
        is_range = not word and self.starts_data_range()
        predicate = self.take() if word else self.data_primary() if is_range else self.primary()
        self.expect("(")
        args = self.separated(self._rule_argument)
        self.expect(")")
        if word:
            return make(word, *args)
        if str(predicate).startswith(_BUILT_INS, 1) or len(args) > 2:
            return make("BuiltInAtom", predicate, *args)
        if len(args) == 1:
            return make("DataRangeAtom" if is_range else "ClassAtom", predicate, *args)
        is_data = self.is_data_property(predicate) or is_literal(args[1])
        return make("DataPropertyAtom" if is_data else "ObjectPropertyAtom", predicate, *args)

    def _rule_argument(self) -> Arg:
        if not self.accept("?"):
            return self.value()
        is_bare = self.is_name() and ":" not in self.peek() and self.peek()[0] != "<"
        return make("Variable", self.document.iri(_VARIABLES + self.take()) if is_bare else self.name())

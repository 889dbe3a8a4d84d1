"""Writes the Manchester syntax, in which every entity that is used must have a frame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ...model import vocabulary as v
from ...model.axioms import DECLARATIONS, Arg, Construct, KindsOf
from ...model.facts import TYPE_KINDS
from ...model.manchester import Manchester
from ...model.ontology import Ontology
from ...model.statement import Pair
from ...model.terms import is_iri
from ..abbreviator import Abbreviator
from .axiom_list import AxiomList
from .functional_text import term_text
from .grammar import Sort, arguments, entities

_FRAMES = (Sort.ANNOTATION, Sort.DATATYPE, Sort.OBJECT, Sort.DATA, Sort.CLASS, Sort.INDIVIDUAL)
_LOOSE = ("EquivalentClasses", "DisjointClasses", "EquivalentProperties", "DisjointProperties", "SameIndividual")
ONE_AXIOM_EACH = ("DisjointUnionOf", "HasKey", "SubPropertyChain")
_INDENT = "    "


def write_manchester(ontology: Ontology) -> str:
    return ManchesterWriter(AxiomList(ontology), Abbreviator(ontology.prefixes), lambda _: ()).text()


class ManchesterWriter:
    def __init__(self, listed: AxiomList, names: Abbreviator, kinds: KindsOf) -> None:
        """`kinds` tells the frames of entities that the list does not declare."""
        self._listed, self._names, self._kinds = listed, names, kinds
        self._axioms = [axiom for axioms in listed.axioms.values() for axiom in axioms]
        self._variables = {term for axiom in self._axioms for term in _variables(axiom)}
        self._manchester = Manchester(self._term, rule_argument=self._rule_argument)
        self._frames: dict[Sort, dict[Arg, list[tuple[str, str]]]] = {sort: defaultdict(list) for sort in _FRAMES}
        self._loose: list[str] = []
        self._declared: set[Arg] = set()
        for axiom in self._axioms:
            if axiom.name == "Declaration" and isinstance(declared := axiom.args[0], Construct):
                self._frames[Sort(declared.name)].setdefault(declared.args[0], [])
                self._declared.add(declared.args[0])
        others = [axiom for axiom in self._axioms if axiom.name != "Declaration"]
        for term, sort in (used for axiom in others for used in entities(axiom)):
            self._declare(term, Sort.INDIVIDUAL if sort is Sort.ARGUMENT else sort)
        self._header = list(map(self._annotation, listed.annotations))
        for axiom in others:
            self._file(axiom)

    def _term(self, term: object) -> str:
        return term_text(str(term), self._names.short_or_raw)

    def _rule_argument(self, term: object) -> str:
        return f"?{term}" if term in self._variables else self._term(term)

    def _notes(self, pairs: tuple[Pair, ...]) -> str:
        return f"Annotations: {', '.join(map(self._annotation, pairs))} " if pairs else ""

    def _annotation(self, pair: Pair) -> str:
        self._declare(pair.predicate, Sort.ANNOTATION)
        return f"{self._notes(pair.annotations)}{self._term(pair.predicate)} {self._term(pair.value)}"

    def _declare(self, term: str, sort: Sort) -> None:
        is_known = term in v.BUILT_IN_ANNOTATIONS or term in v.xsd or term in (v.THING, v.rdfs("Literal"))
        if sort in self._frames and is_iri(term) and not is_known:
            self._frames[sort].setdefault(term, [])

    def _file(self, axiom: Construct) -> None:
        frame, section, text = self._manchester.section(_without_variables(axiom))
        if axiom.name.startswith("AnnotationProperty"):
            # The OWL API takes no prefixed name here.
            text = str(axiom.args[1])
        if frame is None:
            self._loose.append(f"{section}: {self._notes(axiom.annotations)}{text}")
            return
        sort = next(
            sort for arg, sort in arguments(axiom) if arg == frame and (sort is not Sort.CLASS or section != "Types")
        )
        if sort is Sort.RESOURCE:
            known = [Sort(name) for kind, name in DECLARATIONS.items() if TYPE_KINDS[kind] in self._kinds(str(frame))]
            sort = next((sort for sort in _FRAMES if frame in self._frames[sort] or sort in known), Sort.INDIVIDUAL)
        elif isinstance(frame, Construct) and sort is Sort.CLASS and section != "SubClassOf" and axiom.name in _LOOSE:
            members = ", ".join(map(self._manchester.expression, axiom.args))
            self._loose.append(f"{axiom.name}: {self._notes(axiom.annotations)}{members}")
            return
        self._frames[sort][frame].append((section, self._notes(axiom.annotations) + text))

    def text(self) -> str:
        listed = self._listed
        header = [" ".join(["Ontology:", *(term for term in (listed.iri, listed.version) if term)])]
        header += [*(f"Import: {term}" for term in listed.imports), *_section("Annotations", self._header, "")]
        prefixes = [f"Prefix: {prefix}: <{iri}>" for prefix, iri in self._names.prefixes.items()]
        return "\n\n".join(["\n".join(prefixes), "\n".join(header), *self.frames()]) + "\n"

    def sections_of(self, entity: str) -> list[tuple[str, str]]:
        """The keyword and text of each axiom in an entity's frame, or in the header."""
        if entity == self._listed.iri:
            return [("Import", term) for term in self._listed.imports] + [
                ("Annotations", text) for text in self._header
            ]
        return [section for frames in self._frames.values() for section in frames.get(entity, ())]

    def frames(self, *, only_described: bool = False) -> Iterator[str]:
        for sort, frames in self._frames.items():
            for frame in sorted(frames, key=lambda frame: (not isinstance(frame, str), str(frame)[:-1])):
                if only_described and not frames[frame] and frame not in self._declared:
                    continue
                lines = [f"{sort.removeprefix('Named')}: {self._manchester.expression(frame)}"]
                sections = defaultdict(list)
                for section, text in frames[frame]:
                    sections[section].append(text)
                for section, texts in sections.items():
                    groups = [[text] for text in texts] if section in ONE_AXIOM_EACH else [texts]
                    lines += [line for group in groups for line in _section(section, group, _INDENT)]
                yield "\n".join(lines)
        yield from self._loose


def _section(keyword: str, items: list[str], indent: str) -> list[str]:
    return [f"{indent}{keyword}:", ",\n".join(f"{indent}{_INDENT}{item}" for item in items)] if items else []


def _variables(arg: Arg) -> Iterator[Arg]:
    if isinstance(arg, Construct):
        yield from arg.args if arg.name == "Variable" else (found for inner in arg.args for found in _variables(inner))


def _without_variables(construct: Construct) -> Construct:
    args = (
        (arg.args[0] if arg.name == "Variable" else _without_variables(arg)) if isinstance(arg, Construct) else arg
        for arg in construct.args
    )
    return construct._replace(args=tuple(args))

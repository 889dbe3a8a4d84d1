"""Writes OWL/XML."""

from collections.abc import Iterator

from ...model import vocabulary as v
from ...model.axioms import DECLARATIONS, Arg, Construct
from ...model.ontology import Ontology
from ...model.statement import Pair
from ...model.terms import iri_value, literal_parts
from ..abbreviator import Abbreviator
from ..xml_text import attribute, can_hold, escaped
from .axiom_list import AxiomList
from .grammar import Sort, arguments

_INDENT = "    "
_ELEMENTS = {Sort.ARGUMENT: Sort.INDIVIDUAL}


def write_owlxml(ontology: Ontology) -> str:
    listed = AxiomList(ontology)
    names = Abbreviator(ontology.prefixes)
    writer = OwlXmlWriter(names)
    identity = {"ontologyIRI": listed.iri, "versionIRI": listed.version}
    root = "".join(f"\n     {name}={attribute(iri_value(term))}" for name, term in identity.items() if term)
    parts = [f"{_INDENT}<Prefix name={attribute(p)} IRI={attribute(iri)}/>" for p, iri in names.prefixes.items()]
    parts += writer.elements(listed, _INDENT)
    opening = f'<?xml version="1.0" encoding="UTF-8"?>\n<Ontology xmlns="{v.owl.iri}"{root}>'
    return "\n".join([opening, *parts, "</Ontology>\n"])


class OwlXmlWriter:
    def __init__(self, names: Abbreviator) -> None:
        self._names = names

    def elements(self, listed: AxiomList, indent: str) -> list[str]:
        """One for each import, annotation of the ontology and axiom that XML can hold."""
        parts = [f"{indent}<Import>{escaped(iri_value(term))}</Import>" for term in listed.imports]
        parts += ["\n".join(self.annotation(pair, indent)) for pair in listed.annotations]
        parts += ["\n".join(self.construct(axiom, indent)) for axioms in listed.axioms.values() for axiom in axioms]
        return list(filter(can_hold, parts))

    def annotation(self, pair: Pair, indent: str) -> Iterator[str]:
        yield f"{indent}<Annotation>"
        for nested in pair.annotations:
            yield from self.annotation(nested, indent + _INDENT)
        yield indent + _INDENT + self._term(pair.predicate, Sort.ANNOTATION)
        yield indent + _INDENT + self._term(str(pair.value), Sort.VALUE)
        yield f"{indent}</Annotation>"

    def construct(self, construct: Construct, indent: str) -> Iterator[str]:
        name, inner = construct.name, indent + _INDENT
        args: list[tuple[Arg, Sort]] = list(arguments(construct))
        if name in DECLARATIONS.values() or name == "Variable":
            yield f"{indent}<{name} {self._naming(str(args[0][0]))}/>"
            return
        marks = ""
        if name == "BuiltInAtom" or name.endswith("Cardinality"):
            first = args.pop(0)[0]
            marks = f' cardinality="{first}"' if isinstance(first, int) else f" IRI={attribute(iri_value(str(first)))}"
        yield f"{indent}<{name}{marks}>"
        for pair in construct.annotations:
            yield from self.annotation(pair, inner)
        if name == "DatatypeRestriction":
            yield inner + self._term(str(args[0][0]), Sort.DATATYPE)
            for (facet, _), (value, _) in zip(args[1::2], args[2::2], strict=True):
                literal = self._term(str(value), Sort.LITERAL)
                yield f"{inner}<FacetRestriction facet={attribute(iri_value(str(facet)))}>{literal}</FacetRestriction>"
            args = []
        for arg, sort in args:
            yield from (
                self.construct(arg, inner) if isinstance(arg, Construct) else [inner + self._term(str(arg), sort)]
            )
        yield f"{indent}</{name}>"

    def _short(self, term: str) -> str | None:
        short = self._names.short(term)
        return None if short is None or short[0] == ":" else short

    def _naming(self, term: str) -> str:
        short = self._short(term)
        return f'abbreviatedIRI="{short}"' if short else f"IRI={attribute(iri_value(term))}"

    def _term(self, term: str, sort: Sort) -> str:
        if term[0] == "_":
            return f'<AnonymousIndividual nodeID="{term[2:]}"/>'
        if term[0] == '"':
            text, language, datatype = literal_parts(term)
            mark = f" datatypeIRI={attribute(iri_value(datatype))}" if datatype else ""
            return f"<Literal{f' xml:lang={attribute(language)}' if language else mark}>{escaped(text)}</Literal>"
        if sort not in (Sort.IRI, Sort.RESOURCE, Sort.VALUE):
            return f"<{_ELEMENTS.get(sort, sort)} {self._naming(term)}/>"
        short = self._short(term)
        return f"<AbbreviatedIRI>{short}</AbbreviatedIRI>" if short else f"<IRI>{escaped(iri_value(term))}</IRI>"

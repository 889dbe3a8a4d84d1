from xml.sax.saxutils import escape, quoteattr

from .. import facts as f
from .document import Document


def write_rdf_xml(facts, namespace):
    document = Document(facts, namespace)
    body = [f'<owl:Ontology rdf:about="{f.ONTOLOGY_IRI}"/>', ""]
    for iri, own_facts in document.entities.items():
        children = []
        for fact in own_facts:
            if not f.is_declaration(fact):
                children += _property(document, fact.predicate, fact.value)
        body += _element(document.name(document.kinds[iri]), children, f" rdf:about={quoteattr(iri)}")
        for fact in own_facts:
            if document.notes(fact):
                body += _annotated_axiom(document, fact)
        body.append("")
    for fact in document.general:
        body += _element("owl:AllDisjointClasses", _property(document, f.OWL + "members", fact.value))
    declarations = "".join(f'\n     xmlns:{prefix}="{iri}"' for prefix, iri in f.PREFIXES.items())
    return "\n".join(['<?xml version="1.0"?>', *_element("rdf:RDF", body, declarations)]) + "\n"


def _element(tag, children, attributes=""):
    return [f"<{tag}{attributes}>", *(f"    {line}".rstrip() for line in children), f"</{tag}>"]


def _annotated_axiom(document, fact):
    children = _property(document, f.OWL + "annotatedSource", fact.subject)
    children += _property(document, f.OWL + "annotatedProperty", fact.predicate)
    children += _property(document, f.OWL + "annotatedTarget", fact.value)
    for note in document.notes(fact):
        children += _property(document, note.predicate, note.value)
    return _element("owl:Axiom", children)


def _property(document, predicate, value):
    tag = document.name(predicate)
    if isinstance(value, str):
        return [f"<{tag} rdf:resource={quoteattr(value)}/>"]
    if isinstance(value, f.Text):
        return [f"<{tag}{_literal_attribute(value)}>{escape(value.text)}</{tag}>"]
    if value.operator not in (f.MEMBERS, f.SEQUENCE):
        return _element(tag, _node(document, value))
    items = []
    for operand in value.operands:
        items += _node(document, operand)
    return _element(tag, items, ' rdf:parseType="Collection"')


def _literal_attribute(value):
    if value.language:
        return f' xml:lang="{value.language}"'
    if value.datatype:
        return f' rdf:datatype="{value.datatype}"'
    return ""


def _node(document, value):
    if isinstance(value, str):
        return [f"<rdf:Description rdf:about={quoteattr(value)}/>"]
    if value.operator in f.RESTRICTIONS:
        children = _property(document, f.OWL + "onProperty", value.operands[0])
        children += _property(document, value.operator, value.operands[1])
        return _element("owl:Restriction", children)
    if value.operator == f.NOT:
        return _element("owl:Class", _property(document, f.NOT, value.operands[0]))
    return _element("owl:Class", _property(document, value.operator, f.Expression(f.SEQUENCE, value.operands)))

"""What the Query tab offers for each language."""

from typing import NamedTuple

from ontotrail.core.query.question import Language
from ontotrail.core.verbs.services import swsql_templates


class Dialect(NamedTuple):
    """A language as the user meets it: its title, the words to colour and complete, and examples by title."""

    title: str
    keywords: list[str]
    examples: dict[str, str]


_SPARQL_WORDS = """SELECT CONSTRUCT DESCRIBE ASK WHERE PREFIX BASE DISTINCT REDUCED FROM NAMED OPTIONAL UNION MINUS
    FILTER EXISTS NOT IN BIND AS VALUES GRAPH SERVICE GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET COUNT SUM MIN MAX AVG
    SAMPLE GROUP_CONCAT STR LANG DATATYPE BOUND REGEX CONTAINS STRSTARTS LCASE isIRI isBlank isLiteral"""

_SWSQL_WORDS = """Query select from identifier insert declare evaluate RestrictedTo subjectType objectType subjectRdfID
    predicateRdfID objectRdfID transitiveSubClassOf transitiveSubPropertyOf transitiveDomain transitiveRange serviceKey
    serviceName publishedRegistryUrl serviceProvider value unit predicate mean numberOfSubmission lastSubmissionTime
    submittedBy except"""

DIALECTS = {
    Language.SPARQL: Dialect(
        "SPARQL",
        _SPARQL_WORDS.split(),
        {
            "Classes and their parents": "SELECT ?class ?parent WHERE {\n  ?class rdfs:subClassOf ?parent .\n"
            "  FILTER isIRI(?parent)\n}",
            "Deprecated terms": "SELECT ?term WHERE {\n  ?term owl:deprecated true .\n}",
            "Classes without a label": "SELECT ?class WHERE {\n  ?class a owl:Class .\n  FILTER isIRI(?class)\n"
            "  FILTER NOT EXISTS { ?class rdfs:label ?label }\n}",
            "Existential restrictions": "SELECT ?class ?property ?filler WHERE {\n  ?class rdfs:subClassOf ?some .\n"
            "  ?some owl:onProperty ?property ; owl:someValuesFrom ?filler .\n}",
            "How often each property is used": "SELECT ?property (COUNT(*) AS ?uses) WHERE {\n  ?s ?property ?o .\n}\n"
            "GROUP BY ?property ORDER BY DESC(?uses)",
        },
    ),
    Language.RULES: Dialect(
        "Rules",
        ["init", "end", "Now", "PREFIX"],
        {
            "The classes of each version": "(?C, a, owl:Class)[?S][?V] ←\n"
            "  (?C, a, owl:Class)[?S][?V], end(?S) = end(?V).",
            "Parents that a class had later": "(?C, laterUnder, ?Q) ←\n"
            "  (?C, rdfs:subClassOf, ?P)[?S], (?C, rdfs:subClassOf, ?Q)[?T],\n  end(?S) = init(?T), ?P != ?Q.",
            "What was deprecated before 2025": "(?X, owl:deprecated, ?D) ←\n"
            "  (?X, owl:deprecated, ?D)[?S], init(?S) < 2025-01-01.",
        },
    ),
    Language.SWSQL: Dialect("SWSQL", [f"q:{word}" for word in _SWSQL_WORDS.split()], swsql_templates()),
}

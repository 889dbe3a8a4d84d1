"""Damages sound inputs and feeds them to each parser of our own. Only an `OntotrailError` may come back."""

import re
import shutil
import tomllib
from contextlib import suppress
from importlib.resources import files
from unittest import mock

from ontotrail.core import OntotrailError, Repository
from ontotrail.core.diff.patches import apply_patch, read_patch, write_patch
from ontotrail.core.examples.create import create_example
from ontotrail.core.history.transaction import transaction
from ontotrail.core.imports.catalog import Catalog
from ontotrail.core.layout.rewrite import rewrite
from ontotrail.core.review.mapping_file import read_mapping
from ontotrail.core.services.swsql.templates import swsql_templates
from ontotrail.core.syntax.rdf import xml_reader
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from ontotrail.core.towl.annotations import read_annotations
from support import annotated, compare, ontology, statements
from support.constructs import CONSTRUCTS, DECLARATIONS

_TOKEN = re.compile(rb"\w+|\s+|.", re.S)
_ODDITIES = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"'\\<>&;:#!{}[]()/=,.@^?%-_0\xff"),
    *(text.encode() for text in ("é", "😀", "²", "\u2028", "\ufeff", "&#0;", "\\uD800", "9" * 5000, "-1", "1e999")),
    *(b"0001-01-01", b"9999-12-31T23:59:59-12:00", b"2024-02-30", b"http://[", b"../", b"(" * 400, b"<!--", b"]]>"),
]
_DEMO = files("ontotrail.resources") / "demo"
_PLAIN = annotated(":A", "rdfs:label", '"a goat"@en', 'oio:hasDbXref "X:1"')
_SCRIPTS = [
    'AddEntityAxiom("PersonSchema", Class, "Person", "SubClassOf: holdsAccount min 1 (OnlineAccount or not Person)")',
    'AddKeyAxiom("PersonSchema", "Person", "name, nick")\nDeprecateEntity("PersonSchema", nick, name)',
    'AddAnnotationProperty("PersonSchema", Class, "Person", "label(\\"a\\"@en)") AddEntity("PersonSchema", Class, Z, Person)',
]
_OBO = b"""format-version: 1.2\nontology: z\nsubsetdef: s "S"\nidspace: E http://e.example/\nowl-axioms: Ontology(Declaration(Class(<urn:a>)))
\n[Term]\nid: Z:1\nname: a {b="c"} ! d\ndef: "e" [X:1 "f", Y:2]\nsynonym: "g" EXACT t []\nalt_id: Z:3\ncreation_date: 2020-01-01
intersection_of: Z:2\nintersection_of: r Z:2 {cardinality="1"}\nproperty_value: p "1" xsd:int\nrelationship: r E:1 {gci_relation="r", gci_filler="Z:2"}
\n[Typedef]\nid: r\nxref: RO:1\nholds_over_chain: r r\nis_transitive: true\n\n[Instance]\nid: i\ninstance_of: Z:1\n"""
_CATALOG = b"""<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group xml:base="a/"><uri name="urn:a" uri="a.owl"/></group>
<rewriteURI uriStartString="urn:" rewritePrefix="file:///b/"/><nextCatalog catalog="c.xml"/></catalog>"""
_UDDI = b"""<businessService xmlns="urn:uddi-org:api_v2" serviceKey="u1"><name>U</name><categoryBag>
<keyedReference keyName="category" keyValue="BikeRental"/><keyedReference keyName="availability" keyValue="99%"/></categoryBag></businessService>"""
_PROFILE = b"""@prefix p: <http://www.daml.org/services/owl-s/1.1/Profile.owl#> . @prefix : <https://example.org/services#> .
<urn:s> a p:Profile, :CarRental ; p:serviceName "S" ; p:serviceParameter [ p:serviceParameterName "latency" ; p:sParameter "80 ms" ] ."""
_SPARQL = b'PREFIX x: <urn:x:> SELECT DISTINCT ?s { ?s a owl:Class ; ?p ?o, "a"^^xsd:string . FILTER (?o != 1) } ORDER BY ?s # c'


def mutated(chance, data):
    parts = _TOKEN.findall(data) if chance.random() < 0.7 else data.splitlines(keepends=True)
    for _ in range(chance.choice((1, 1, 2, 5))):
        start = chance.randrange(len(parts) + 1)
        other = chance.randrange(len(parts) + 1)
        new = chance.choice(([], [chance.choice(_ODDITIES)], parts[other : other + chance.choice((1, 1, 5))]))
        parts[start : start + chance.choice((0, 1, 1, 1, 3, 10, 10**6))] = new
    return b"".join(parts)


class Parsers:
    """Each public method gives sound inputs, and a function that takes one."""

    def __init__(self, folder):
        self._folder, self._open = folder, {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for repository in self._open.values():
            repository.close()

    def _example(self, name):
        if name not in self._open:
            self._open[name] = Repository.open(create_example(name, self._folder / name))
            self._open[name]._source.store.database.run("PRAGMA synchronous = OFF")
        return self._open[name]

    def _file(self, name, data):
        (self._folder / name).write_bytes(data)
        return self._folder / name

    def _undone(self, name, work):
        repository = self._example(name)
        with transaction(repository._source.store, is_dry_run=True):
            work(repository)

    def _documents(self, syntax):
        constructs = list(CONSTRUCTS)
        parts = (" ".join([DECLARATIONS, _PLAIN, *constructs[start::8]]) for start in range(8))
        return [write(ontology(turtle), syntax).data for turtle in parts]

    def _reader(self, syntax, *more):
        return [*self._documents(syntax), *more], lambda data: read(data, "fuzzed")

    def obo(self):
        return self._reader(Syntax.OBO, *[_OBO] * 8)

    def functional(self):
        return self._reader(Syntax.FUNCTIONAL)

    def manchester(self):
        return self._reader(Syntax.MANCHESTER)

    def owl_xml(self):
        return self._reader(Syntax.OWL_XML)

    def rdf_xml(self):
        """Its entities and its shortcuts are ours."""

        def by_shortcuts(data):
            with mock.patch.object(xml_reader, "SHORTCUT_BYTES", 0):
                read(data, "fuzzed")

        doctype = b'<!DOCTYPE rdf:RDF [<!ENTITY a "b"><!ENTITY c "&a;">]><rdf:RDF'
        plain = self._documents(Syntax.RDF_XML)
        return plain + [each.replace(b"<rdf:RDF", doctype).replace(b"goat", b"&c;") for each in plain], by_shortcuts

    def layouts(self):
        def edited(data):
            reading = read(data, "fuzzed")
            rewrite(data, set(sorted(reading.statements)[1:]) | statements(":New a owl:Class ."))

        syntaxes = Syntax.TURTLE, Syntax.RDF_XML, Syntax.OWL_XML, Syntax.FUNCTIONAL, Syntax.MANCHESTER
        return [_OBO, *(self._documents(syntax)[number] for number, syntax in enumerate(syntaxes))], edited

    def patches(self):
        comparison = compare(_PLAIN, " ".join(list(CONSTRUCTS)[:4]))
        return ["".join(write_patch(comparison)).encode()], lambda data: apply_patch(
            read_patch(data, "p"), comparison.old
        )

    def catalogs(self):
        return [_CATALOG], lambda data: Catalog(self._file("catalog-v001.xml", data).parent).location("urn:a")

    def tables(self):
        def take(data):
            with suppress(OntotrailError):
                read_mapping(self._file("table.csv", data))
            self._services(data)

        rows = b"".join((_DEMO / "services.csv").read_bytes().splitlines(keepends=True)[:5])
        return [
            rows,
            b'key;category;price (EUR);time\n"a";CarRental;1,5;31.01.2024\n',
            b"old,new\nurn:a,<urn:b>\n",
        ], take

    def _services(self, data):
        self._undone("services", lambda repository: repository.services().import_file(self._file("offers", data)))

    def service_descriptions(self):
        return [_UDDI, _PROFILE], self._services

    def _queries(self, example, texts, **options):
        return texts, lambda data: self._undone(
            example, lambda each: each.query(data.decode(errors="replace"), **options)
        )

    def swsql(self):
        return self._queries("services", [text.encode() for text in swsql_templates().values()], language="swsql")

    def rules(self):
        saved = tomllib.loads((_DEMO / "zip-code.toml").read_text(encoding="utf-8"))["query"]
        dated = b'PREFIX p: <urn:p:> (?X, a, "b")[?S] <- (?X, ?P, 1)[?S][?V], init(?V) >= 2004-01-01, end(?S) < Now.'
        return self._queries("zip-code", [dated, *(each["text"].encode() for each in saved)], language="rules")

    def sparql_patterns(self):
        return self._queries("zip-code", [_SPARQL], across=True)

    def scripts(self):
        def run(data):
            self._example("people").apply(data.decode(errors="replace"), model="PersonSchema", dry_run=True)

        return [(_DEMO / "people" / "script.txt").read_bytes(), *(script.encode() for script in _SCRIPTS)], run

    def annotations(self):
        return [(_DEMO / "people" / "PersonAnnotations_V1.xml").read_bytes()], lambda data: read_annotations(data, "a")

    def _imported(self, verb, path):
        self._undone("zip-code", lambda repository: getattr(repository, verb)(path, model="fuzzed"))

    def history_documents(self):
        seeds = [self._example("zip-code").export_history(form) for form in ("trig", "tags", "owl-s-t")]
        return seeds, lambda data: self._imported("import_history", self._file("history", data))

    def temporal_documents(self):
        shutil.copytree(_DEMO / "people", self._folder, dirs_exist_ok=True)
        seeds = [(_DEMO / "people" / f"PersonTemporal{name}.xml").read_bytes() for name in ("Schema", "Document")]
        seeds += [self._example("people").squash(model="Persons")] * 2
        return seeds, lambda data: self._imported("import_temporal", self._file("temporal.xml", data))


NAMES = [name for name in vars(Parsers) if name[0] != "_"]

"""PATO's history in another syntax, with the same commits, branches and merges."""

import subprocess
from collections import defaultdict
from functools import cache

from measuring import require
from repositories import git_in

from ontotrail.core.blocks.revisions import Revisions
from ontotrail.core.errors import ReadError
from ontotrail.core.hooks import load_hook
from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.accessors import iris_in
from ontotrail.core.model.facts import declared_entity, subjects
from ontotrail.core.model.ontology import StatementSet
from ontotrail.core.syntax.read import read_quietly
from ontotrail.core.syntax.registry import Syntax

PATO_FILE = "pato-edit.obo"
DERIVED = {"manchester": Syntax.MANCHESTER, "functional": Syntax.FUNCTIONAL, "rdfxml": Syntax.RDF_XML}
# Those of all properties that PATO ever used, since RDF/XML must declare them at its top.
_PREFIXES = {
    "obo": v.obo.iri,
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
    "pato": f"{v.obo.iri}pato#",
    "dc": v.dc.iri,
    "dcterms": v.dcterms.iri,
    "qualifier": f"http://www.geneontology.org/formats/oboInOwl#{v.dcterms.iri}",
    "ontotrail": v.own.iri,
}


@cache
def _paragraphs(statements, syntax):
    text = load_hook(syntax.spec.writer)(StatementSet(set(statements), _PREFIXES))
    require("xmlns:ns" not in text, "a namespace lacks its prefix")
    return text.rstrip().split("\n\n")


class _Writer:
    """Writes only the entities that changed since the last revision. Writing each revision whole takes half an hour."""

    def __init__(self):
        self._statements = set()
        self._about = defaultdict(set)
        self._texts = {syntax: {} for syntax in DERIVED.values()}

    def change_to(self, statements):
        changed = set()
        for statement in self._statements ^ statements:
            entity = subjects(statement)[0]
            self._about[entity] ^= {statement}
            changed.add(entity)
        self._statements = statements
        for entity in changed:
            self._write(entity)

    def _write(self, entity):
        own = frozenset(self._about[entity])
        declarations = set()
        for statement in own:
            for term in set(iris_in(statement)) - {entity}:
                declarations.update(filter(declared_entity, self._about.get(term, ())))
        for syntax, texts in self._texts.items():
            others = _paragraphs(frozenset(declarations), syntax)
            paragraphs = [each for each in _paragraphs(own | declarations, syntax) if each not in others]
            texts[entity] = "".join(f"{each}\n\n" for each in paragraphs).encode()

    def document(self, syntax, ontology):
        texts = self._texts[syntax]
        empty = _paragraphs(frozenset(), syntax)
        trailer = "" if syntax is Syntax.MANCHESTER else empty[-1]
        body = [texts[entity] for entity in sorted(texts) if entity != ontology]
        return b"".join([f"{empty[0]}\n\n".encode(), texts[ontology], *body, f"{trailer}\n".encode()])


def _data(content):
    return b"data %d\n%b\n" % (len(content), content)


def _commit(number, parents, path, document):
    """Returns what `git fast-import` takes. Without a document, the first parent's stays."""
    lines = ["commit refs/heads/main", f"mark :{number}", f"committer benchmark <b@example.org> {10**9 + number} +0000"]
    words = ["\n".join(lines).encode() + b"\n", _data(b"Revision %d" % number)]
    for place, parent in enumerate(parents):
        words.append(b"%b :%d\n" % (b"merge" if place else b"from", parent))
    if document is not None:
        words += [f"M 100644 inline {path}\n".encode(), _data(document)]
    return b"".join(words)


def derive(pato, folder):
    """Makes a checkout in `folder` for each syntax. A revision that cannot be read is left as its parent's."""
    streams = {}
    for name in DERIVED:
        subprocess.run([*git_in(folder), "init", "--quiet", "--initial-branch=main", name], check=True)
        streams[name] = subprocess.Popen([*git_in(folder / name), "fast-import", "--quiet"], stdin=subprocess.PIPE)
    earlier, writer, numbers = Revisions(), _Writer(), {}
    listing = subprocess.check_output([*git_in(pato), "rev-list", "--topo-order", "--reverse", "--parents", "HEAD"])
    for number, line in enumerate(listing.decode().splitlines(), 1):
        commit, *parents = line.split()
        numbers[commit] = number
        data = subprocess.run([*git_in(pato), "show", f"{commit}:{PATO_FILE}"], capture_output=True, check=False).stdout
        try:
            reading = read_quietly(data, PATO_FILE, earlier=earlier)
        except ReadError:
            reading = None
        else:
            writer.change_to(reading.statements)
        for name, syntax in DERIVED.items():
            document = reading and writer.document(syntax, f"<{reading.header.iri}>")
            marks = [numbers[parent] for parent in parents]
            streams[name].stdin.write(_commit(number, marks, f"pato{syntax.extension}", document))
    for name, stream in streams.items():
        stream.communicate()
        require(stream.returncode == 0, f"git did not take the history in {name}")
        subprocess.run([*git_in(folder / name), "reset", "--quiet", "--hard"], check=True)
        newest = read_quietly((folder / name / f"pato{DERIVED[name].extension}").read_bytes(), name).statements
        require(len(newest ^ reading.statements) < len(newest) / 100, f"the history in {name} says something else")

"""Describes every syntax that Ontotrail reads and writes. No other module keeps a table of syntaxes.

Functions and classes are named as `package.module:name` and imported on first use, so importing this costs nothing.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple

from ..errors import OntotrailError
from ..hooks import load_hook


class Syntax(StrEnum):
    """A syntax. Its value is the name that users type and that repositories store."""

    RDF_XML = "rdfxml"
    TURTLE = "turtle"
    N_TRIPLES = "ntriples"
    JSON_LD = "jsonld"
    N_QUADS = "nquads"
    TRIG = "trig"
    OWL_XML = "owlxml"
    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"
    OBO = "obo"

    @property
    def spec(self) -> SyntaxSpec:
        return REGISTRY[self]

    @property
    def title_text(self) -> str:
        """The name shown to people. `title` is taken by `str`."""
        return self.spec.title

    @property
    def extension(self) -> str:
        """The extension that a new file gets."""
        return self.spec.extensions[0]

    def layout_class(self) -> Callable[..., Any] | None:
        """Returns the `Layout` that splits a document into blocks, or None if it can only be written afresh."""
        if self.spec.layout is None:
            return None
        return load_hook(self.spec.layout)

    def is_implied(self, statement: str) -> bool:
        """Tells whether the syntax adds or drops such a statement by itself, so that an edit cannot control it."""
        if self.spec.implied is None:
            return False
        return bool(load_hook(self.spec.implied)(statement))


_QUOTED_TEXT = rb'"(?:[^"\\]++|\\.)*+"'
# A text goes on after a CDATA section or a comment. Protégé's comments between elements name entities, and are no text.
_XML_TEXT = rb"<!\[CDATA\[.*?\]\]>[^<]*+|(?<!IRI)>[^<]++"
_XML_COMMENT = "<!-- {} -->"
# Each of these steps over whatever may hold the sign of a comment, and has the next comment as its first group.
_TURTLE_COMMENTS = rb"""(?sx)
    (?: [^\#"'<\\]++ | \\. | <[^>\n]*+>
      | \"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\" | "(?:[^"\\]++|\\.)*+"
      | '''(?:[^'\\]++|\\.|'(?!''))*+''' | '(?:[^'\\]++|\\.)*+'
    )*+ (\#[^\n]*+)?"""
_OWL_COMMENTS = rb"""(?sx)
    (?: [^\#"<]++ | "(?:[^"\\]++|\\.)*+" | <[^<>\s]*+> | < | (?<=[^\s(),">])\# )*+ (\#[^\n]*+)?"""
_OBO_COMMENTS = rb""""(?:[^"\\\n]++|\\.)*+"|\\.|(?<![^\s}\]"])(![^\n]*+)"""


class SyntaxSpec(NamedTuple):
    """All that the rest of Ontotrail knows about one syntax."""

    title: str
    # The usual one comes first. Extensions only pick files out of a folder: the content decides the syntax.
    extensions: tuple[str, ...]
    media_type: str
    # (data, base IRI, progress) -> Reading
    reader: str
    # (ontology) -> text
    writer: str
    # (text, base IRI) -> the places that name an IRI. See `references.mentions.Mention`.
    mentions: str = "references.tokens:turtle_mentions"
    # (data) -> whether the document opens as only this syntax does. Turtle and its relatives have no such opening,
    # and are tried when no recogniser accepts a document.
    recogniser: str | None = None
    # A subclass of `layout.base.Layout`.
    layout: str | None = None
    # A subclass of `blocks.dialect.Dialect`, if revisions can be read by the blocks in which they differ.
    blocks: str | None = None
    # (statement) -> bool. See `Syntax.is_implied`.
    implied: str | None = None
    # (text) -> warnings about what other tools will read otherwise in a document that was written
    caveats: str | None = None
    # What users may call it, besides its name and its usual extension.
    aliases: tuple[str, ...] = ()
    # The files that are handed to Ontotrail's git drivers, unless the user names others.
    git_patterns: tuple[str, ...] = ()
    has_named_graphs: bool = False
    # It spells OWL axioms rather than triples, and so cannot carry a statement that is no axiom.
    only_axioms: bool = False
    is_xml: bool = False
    # It takes nearly any line, so git's conflict markers would not stop its reader.
    is_tolerant: bool = False
    # A template for a comment of one line, or None if the syntax has no comments.
    comment: str | None = "# {}"
    # A regular expression whose first group, where it matches, is a comment. XML's are found without one.
    comment_pattern: bytes | None = _TURTLE_COMMENTS
    # A regular expression for the user's own texts, inside which an IRI is not renamed.
    text_pattern: bytes = _QUOTED_TEXT


REGISTRY: dict[Syntax, SyntaxSpec] = {
    Syntax.RDF_XML: SyntaxSpec(
        title="RDF/XML",
        extensions=(".owl", ".rdf", ".rdfs", ".xml", ".daml"),
        media_type="application/rdf+xml",
        reader="syntax.rdf.xml_reader:read_rdfxml",
        writer="syntax.rdf.xml_writer:write_rdfxml",
        mentions="references.xml:rdfxml_mentions",
        recogniser="syntax.detection:is_rdfxml",
        layout="layout.xml:RdfXmlLayout",
        blocks="blocks.xml:RdfXmlDialect",
        aliases=("rdf", "xml"),
        git_patterns=("*.owl", "*.rdf"),
        is_xml=True,
        comment=_XML_COMMENT,
        comment_pattern=None,
        text_pattern=_XML_TEXT,
    ),
    Syntax.TURTLE: SyntaxSpec(
        title="Turtle",
        extensions=(".ttl", ".n3"),
        media_type="text/turtle",
        reader="syntax.rdf.reader:read_turtle",
        writer="syntax.rdf.turtle_writer:write_turtle",
        layout="layout.turtle:TurtleLayout",
        blocks="blocks.turtle:TurtleDialect",
        git_patterns=("*.ttl",),
        text_pattern=rb'"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"',
    ),
    Syntax.N_TRIPLES: SyntaxSpec(
        title="N-Triples",
        extensions=(".nt",),
        media_type="application/n-triples",
        reader="syntax.rdf.reader:read_ntriples",
        writer="syntax.rdf.flat_writers:write_ntriples",
        layout="layout.turtle:LinesLayout",
        blocks="blocks.turtle:TurtleDialect",
        git_patterns=("*.nt",),
    ),
    Syntax.JSON_LD: SyntaxSpec(
        title="JSON-LD",
        extensions=(".jsonld", ".json"),
        media_type="application/ld+json",
        reader="syntax.rdf.jsonld_reader:read_jsonld",
        writer="syntax.rdf.jsonld_writer:write_jsonld",
        mentions="references.jsonld:jsonld_mentions",
        recogniser="syntax.detection:is_json",
        has_named_graphs=True,
        comment=None,
        comment_pattern=None,
        text_pattern=rb'"@value"\s*:\s*' + _QUOTED_TEXT,
    ),
    Syntax.N_QUADS: SyntaxSpec(
        title="N-Quads",
        extensions=(".nq",),
        media_type="application/n-quads",
        reader="syntax.rdf.reader:read_nquads",
        writer="syntax.rdf.flat_writers:write_nquads",
        layout="layout.turtle:LinesLayout",
        has_named_graphs=True,
    ),
    Syntax.TRIG: SyntaxSpec(
        title="TriG",
        extensions=(".trig",),
        media_type="application/trig",
        reader="syntax.rdf.reader:read_trig",
        writer="syntax.rdf.turtle_writer:write_trig",
        has_named_graphs=True,
    ),
    Syntax.OWL_XML: SyntaxSpec(
        title="OWL/XML",
        extensions=(".owx",),
        media_type="application/owl+xml",
        reader="syntax.owl.xml_reader:read_owlxml",
        writer="syntax.owl.xml_writer:write_owlxml",
        mentions="references.xml:owlxml_mentions",
        recogniser="syntax.detection:is_owlxml",
        layout="layout.xml:OwlXmlLayout",
        blocks="blocks.xml:OwlXmlDialect",
        implied="model.axioms:is_variable",
        git_patterns=("*.owx",),
        only_axioms=True,
        is_xml=True,
        comment=_XML_COMMENT,
        comment_pattern=None,
        text_pattern=_XML_TEXT,
    ),
    Syntax.FUNCTIONAL: SyntaxSpec(
        title="Functional",
        extensions=(".ofn",),
        media_type="text/owl-functional",
        reader="syntax.owl.functional_reader:read_functional",
        writer="syntax.owl.functional_writer:write_functional",
        mentions="references.tokens:functional_mentions",
        recogniser="syntax.detection:is_functional",
        layout="layout.functional:FunctionalLayout",
        blocks="blocks.owl:FunctionalDialect",
        implied="model.axioms:is_variable",
        git_patterns=("*.ofn",),
        comment_pattern=_OWL_COMMENTS,
        only_axioms=True,
    ),
    Syntax.MANCHESTER: SyntaxSpec(
        title="Manchester",
        extensions=(".omn",),
        media_type="text/owl-manchester",
        reader="syntax.owl.manchester_reader:read_manchester",
        writer="syntax.owl.manchester_writer:write_manchester",
        mentions="references.tokens:manchester_mentions",
        recogniser="syntax.detection:is_manchester",
        layout="layout.manchester:ManchesterLayout",
        blocks="blocks.owl:ManchesterDialect",
        implied="model.axioms:is_variable",
        git_patterns=("*.omn",),
        comment_pattern=_OWL_COMMENTS,
        only_axioms=True,
    ),
    Syntax.OBO: SyntaxSpec(
        title="OBO",
        extensions=(".obo",),
        media_type="text/obo",
        reader="syntax.obo.reader:read_obo",
        writer="syntax.obo.writer:write_obo",
        mentions="references.obo:obo_mentions",
        recogniser="syntax.detection:is_obo",
        layout="layout.obo:OboLayout",
        blocks="blocks.obo:OboDialect",
        implied="syntax.obo.terms:is_bookkeeping",
        caveats="syntax.obo.caveats:obo_caveats",
        git_patterns=("*.obo",),
        is_tolerant=True,
        comment="! {}",
        comment_pattern=_OBO_COMMENTS,
        text_pattern=rb'"(?:[^"\\\n]++|\\.)*+"|\n(?:name|comment):[^\n]*+',
    ),
}


def _all_extensions() -> tuple[str, ...]:
    extensions: list[str] = []
    for spec in REGISTRY.values():
        extensions += spec.extensions
    return (*extensions, *ARCHIVE_EXTENSIONS)


def _all_git_patterns() -> tuple[str, ...]:
    patterns: list[str] = []
    for spec in REGISTRY.values():
        patterns += spec.git_patterns
    return tuple(patterns)


ARCHIVE_EXTENSIONS = (".gz", ".zip")
# Those of every file that may hold an ontology.
EXTENSIONS = _all_extensions()
GIT_PATTERNS = _all_git_patterns()
MEDIA_TYPES = {spec.media_type: syntax for syntax, spec in REGISTRY.items()}


def syntax_named(name: str) -> Syntax:
    """Finds a syntax by its name, its title, its usual extension or an alias, whatever the case and punctuation."""
    wanted = re.sub("[^a-z]", "", str(name).lower())
    for syntax, spec in REGISTRY.items():
        if wanted in (syntax.value, syntax.extension.removeprefix("."), *spec.aliases):
            return syntax
    raise OntotrailError(f"there is no syntax {name!r}; choose from {', '.join(Syntax)}")


def syntax_for_file_name(name: str) -> Syntax | None:
    """Returns the syntax in which to write a new file, if its name ends in the usual extension of one."""
    for syntax in Syntax:
        if name.lower().endswith(syntax.extension):
            return syntax
    return None


def file_dialog_filter(syntax: Syntax | None = None) -> str:
    """Returns a file dialog's filter for one syntax, or for ontology files of any kind."""
    if syntax is not None:
        return f"{syntax.title_text} (*{syntax.extension})"
    patterns = " ".join(f"*{extension}" for extension in EXTENSIONS)
    return f"Ontologies ({patterns})"

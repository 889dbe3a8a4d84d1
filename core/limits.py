"""Bounds on what a document may cost. docs/limits.md explains each."""

GIB = 1 << 30

DOCUMENT_BYTES = 2 * GIB
UNPACKED_BYTES = 2 * GIB
# An archive may unpack to this much, plus so many times its own size.
UNPACKED_ALLOWANCE = 64 << 20
UNPACKED_RATIO = 300
# Text that DTD entities may add: this much, plus ten times the size of the document.
ENTITY_EXPANSION_BYTES = 16 << 20
# Levels of brackets or elements, in the syntaxes that are parsed by recursion.
DOCUMENT_NESTING = 150
# Levels of one OWL expression. Deeper blank-node structures are kept as plain triples.
EXPRESSION_NESTING = 100
# Characters that copying shared expressions into their axioms may add: this many, plus some for each blank node.
UNFOLDED_CHARACTERS = 32 << 20
UNFOLDED_CHARACTERS_PER_NODE = 1000
# Steps for naming the nodes of one blank-node network: this many, plus the second figure for each of its triples.
LABELLING_STEPS = 3_000_000
LABELLING_STEPS_PER_TRIPLE = 200
# Documents in the closure of one ontology's imports, and the size and number of the catalogs that lead to them.
IMPORTED_DOCUMENTS = 1000
CATALOG_BYTES = 16 << 20
CATALOGS = 50
DOWNLOAD_SECONDS = 1800

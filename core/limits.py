"""Bounds on what a document may cost. docs/limits.md explains each."""

GIB = 1 << 30

DOCUMENT_BYTES = 2 * GIB
UNPACKED_BYTES = 2 * GIB
# Text that DTD entities may add: this much, plus ten times the size of the document.
ENTITY_EXPANSION_BYTES = 16 << 20
# Levels of brackets or elements in a document.
DOCUMENT_NESTING = 1000
# Levels of one OWL expression. Deeper blank-node structures are kept as plain triples.
EXPRESSION_NESTING = 100
# Characters that copying shared expressions into their axioms may add.
UNFOLDED_CHARACTERS = 256 << 20
# Steps for naming the nodes of one blank-node network: this many, plus the second figure for each of its triples.
LABELLING_STEPS = 3_000_000
LABELLING_STEPS_PER_TRIPLE = 200

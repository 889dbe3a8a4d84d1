"""The grades that a change can get, with their reasons. docs/grades.md gives the rules."""

from .changes import Grade, Impact


def _breaking(reason: str) -> Impact:
    return Impact(Grade.BREAKING, reason)


def _compatible(reason: str) -> Impact:
    return Impact(Grade.COMPATIBLE, reason)


IRI_GONE = _breaking("whatever refers to the old IRI now refers to nothing")
PLACE_LOST = _breaking("a query for a former ancestor no longer finds it")
CONSTRAINED = _breaking("data that was valid may now be inconsistent, or be classified differently")
REDEFINED = _breaking("what counts as a member has changed")
INFERENCES_LOST = _breaking("conclusions that were drawn from it no longer follow")
RETYPED = _breaking("it is now another kind of entity")
IMPORT_LOST = _breaking("the terms and axioms of the import are no longer included")
NO_LONGER_FOLLOWS = _breaking("a query that relied on it no longer finds this")
CONTRADICTED = _breaking("the axioms contradict each other here")
OUT_OF_REACH = _breaking("those who import the root no longer get it")
SHAPE_REJECTS = _breaking("data that conformed to the shapes may now fail")
SHAPE_UNDECIDED = _breaking("it cannot be decided whether data that conformed still does, so it is taken not to")
SHAPE_WARNS = _breaking("data that conformed may now get a warning or a notice, which fails unless those are allowed")

MENDED = _compatible("a contradiction is gone")
NEW = _compatible("nothing that existed is affected")
IRI_KEPT = _compatible("its IRI is still there, marked as deprecated")
ANCESTORS_KEPT = _compatible("it keeps every ancestor that it had")
ONLY_ADDS = _compatible("it only lets more be concluded")
RELAXED = _compatible("data that was valid stays valid")
FACT = _compatible("it changes a fact, and not the meaning of any term")
MAPPING = _compatible("it changes a link to another vocabulary, and no axiom")
STILL_IN_THE_WHOLE = _compatible("the whole says the same, but a module that is imported alone lacks something")
MODULE_GONE = _compatible("it was not the root, and what became of its terms is told under each")
SHAPE_OF_NEW_TERMS = _compatible("it constrains only terms that are new, which no data can have used")
SHAPE_GONE = _compatible("data does not name a shape, so only other people's shapes could miss its IRI")

SAME_STATEMENTS = Impact(Grade.EDITORIAL, "the same statements lie in another file")
STILL_INCLUDED = Impact(Grade.EDITORIAL, "what it brought is still included, or is told term by term")
NO_LOGIC = Impact(Grade.EDITORIAL, "no logical axiom is affected")
REWRITTEN = Impact(Grade.EDITORIAL, "the same is said with other axioms")
SAYS_NOTHING = Impact(Grade.EDITORIAL, "it holds of everything, so it constrains nothing")
SAID_ALREADY = Impact(Grade.EDITORIAL, "it follows from what was said already")
VARIABLES = Impact(Grade.EDITORIAL, "the names of a rule's variables mean nothing")
NOT_VALIDATED = Impact(Grade.EDITORIAL, "no validator reads what changed")
SAME_DATA_CONFORMS = Impact(Grade.EDITORIAL, "it does not alter which data conforms")

"""Chooses a media type by the Accept header."""

from collections.abc import Iterable
from contextlib import suppress

from ..syntax.reading import Syntax

MEDIA_TYPES = {
    "application/rdf+xml": Syntax.RDF_XML,
    "text/turtle": Syntax.TURTLE,
    "application/n-triples": Syntax.N_TRIPLES,
    "application/ld+json": Syntax.JSON_LD,
    "application/trig": Syntax.TRIG,
    "application/n-quads": Syntax.N_QUADS,
    "application/owl+xml": Syntax.OWL_XML,
    "text/owl-functional": Syntax.FUNCTIONAL,
    "text/owl-manchester": Syntax.MANCHESTER,
    "text/obo": Syntax.OBO,
}


def acceptable(header: str, offers: Iterable[str]) -> list[str]:
    """The best first. The most specific range gives a type its quality, and equals keep their order."""
    qualities = {}
    for part in (header.strip() or "*/*").lower().split(","):
        name, *parameters = (each.strip() for each in part.split(";"))
        with suppress(ValueError):
            qualities[name] = next((float(each[2:]) for each in parameters if each.startswith("q=")), 1.0)

    def quality(offer: str) -> float:
        ranges = offer, f"{offer.partition('/')[0]}/*", "*/*"
        return next((qualities[each] for each in ranges if each in qualities), 0.0)

    return sorted((offer for offer in dict.fromkeys(offers) if quality(offer) > 0), key=quality, reverse=True)

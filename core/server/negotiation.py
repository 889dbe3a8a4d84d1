"""Chooses a media type by the Accept header."""

from collections.abc import Iterable


def acceptable(header: str, offers: Iterable[str]) -> list[str]:
    """Returns the offers that the client takes, the best first. Those that are equally good keep their order."""
    ranges = _qualities(header.strip() or "*/*")
    qualities = {}
    for offer in offers:
        quality = _quality_of(offer, ranges)
        if quality > 0:
            qualities[offer] = quality
    return sorted(qualities, key=qualities.__getitem__, reverse=True)


def _qualities(header: str) -> dict[str, float]:
    """Reads the media ranges of a header. One whose quality is no number is left out."""
    qualities = {}
    for part in header.lower().split(","):
        media_range, *parameters = map(str.strip, part.split(";"))
        given = next((parameter for parameter in parameters if parameter.startswith("q=")), "q=1")
        try:
            qualities[media_range] = float(given.removeprefix("q="))
        except ValueError:
            continue
    return qualities


def _quality_of(offer: str, ranges: dict[str, float]) -> float:
    """The most specific range decides."""
    main_type = offer.partition("/")[0]
    for media_range in (offer, f"{main_type}/*", "*/*"):
        if media_range in ranges:
            return ranges[media_range]
    return 0

"""Commands for services and their ratings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..api.services import placed_data, rating_data, service_data
from ..errors import OntotrailError
from ..history.author import default_author
from ..history.dates import moment_of, moment_text
from ..history.refs import moment_in
from ..history.reindex import open_store
from ..model.names import one_line
from ..services import import_file as importing
from ..services import selection as selecting
from ..services.publisher import NewRating, NewService, publishing
from ..services.registry import Registry
from ..services.tree import category_tree
from ..services.units import number_of
from .common import SUCCESS, Arguments, command, format_option, model_and_version, note, say, say_json

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    listing = command(commands, "services", services, model=True)
    listing.add_argument("category", metavar="CATEGORY", nargs="?")

    adding = parser = command(commands, "add-service", add_service, model=True)
    parser.add_argument("key", metavar="KEY")
    parser.add_argument("category", metavar="CATEGORY")
    parser.add_argument("--provider", metavar="NAME", default="")
    parser.add_argument("--name", metavar="NAME", default="")

    rating = parser = command(commands, "rate", rate, model=True)
    for name in ("key", "attribute", "value"):
        parser.add_argument(name, metavar=name.upper())
    parser.add_argument("--unit", metavar="U", default="")
    parser.add_argument("--predicate", metavar="P", default="", help="such as 'at most'")
    parser.add_argument("--submitter", metavar="NAME", help="default: as for an author")
    for parser in (adding, rating):
        parser.add_argument("--time", metavar="DATE", help="default: now")

    showing = parser = command(commands, "ratings", ratings, model=True)
    parser.add_argument("key", metavar="KEY")
    parser.add_argument("attribute", metavar="ATTRIBUTE", nargs="?", help="list every submission for it")

    ranking = parser = command(commands, "select", select, model=True)
    parser.add_argument("category", metavar="CATEGORY")
    parser.add_argument("--limit", metavar="LIMIT", action="append", default=[], help="such as 'latency<=200ms'")
    parser.add_argument("--weight", metavar="ATTRIBUTE=N", action="append", default=[])
    parser.add_argument("--unit", metavar="ATTRIBUTE=U", action="append", default=[], help="the unit to compare in")
    for word in ("more", "less"):
        parser.add_argument(
            f"--{word}", metavar="ATTRIBUTE", action="append", default=[], help=f"{word} of it is better"
        )
    parser.add_argument("--mean", action="store_true", help="go by means, and not by current values")
    parser.add_argument("--top", metavar="N", type=int, default=20, help="0 for all")

    taking = parser = command(commands, "import-services", import_services, model=True)
    parser.add_argument("file", metavar="FILE", type=Path, help="CSV, OWL-S or UDDI")
    parser.add_argument("--category", metavar="C", default="", help="for services that name none")
    parser.add_argument("--dates", choices=("day-first", "month-first"), help="where the file leaves it open")

    for parser in (adding, rating, showing, taking):
        parser.add_argument("--registry", metavar="URL")
    for parser in (listing, showing, ranking):
        parser.add_argument("--at", metavar="REF", help="default: the newest version")
        parser.add_argument("--as-of", metavar="DATE", help="of the data, in place of the time that --at gives")
        format_option(parser)


@contextmanager
def _registry(arguments: Arguments) -> Iterator[Registry]:
    with open_store(arguments.repository) as store:
        moment = moment_of(arguments.as_of, end_of_day=True) if arguments.as_of else moment_in(arguments.at)
        if arguments.as_of and not arguments.at:
            arguments.at = f"@{arguments.as_of}"
        yield Registry(store, *model_and_version(store, arguments), moment)


def _show(arguments: Arguments, data: Any, rows: Sequence[Sequence[str]]) -> int:
    if arguments.format == "json":
        say_json(data)
    else:
        widths = [max(len(one_line(cell)) for cell in column) for column in zip(*rows, strict=True)]
        say("\n".join("  ".join(map(str.ljust, map(one_line, row), widths)).rstrip() for row in rows))
    return SUCCESS


def services(arguments: Arguments) -> int:
    """Show the tree of categories, or list the services of one."""
    with _registry(arguments) as registry:
        names = registry.taxonomy.names
        if arguments.category:
            found = registry.services(registry.taxonomy.category(arguments.category))
            rows = [(each.key, each.name, names(each.category), each.provider, each.registry) for each in found]
            return _show(
                arguments, list(map(service_data, found)), [("key", "name", "category", "provider", "registry"), *rows]
            )
        tree = category_tree(registry)
        if arguments.format == "json":
            return _show(
                arguments,
                [{"category": term[1:-1], "depth": depth, "services": count} for term, depth, count in tree],
                [],
            )
        say("\n".join(f"{'  ' * depth}{names(term)}  {count:,}" for term, depth, count in tree))
    return SUCCESS


def add_service(arguments: Arguments) -> int:
    """Publish a service in a category."""
    given = arguments.key, arguments.category, arguments.registry or "", arguments.provider, arguments.name
    with (
        open_store(arguments.repository) as store,
        publishing(store, store.catalogue.model(arguments.model)) as publisher,
    ):
        publisher.publish(NewService(*given, moment_of(arguments.time) if arguments.time else None))
    note("Published." if publisher.services else "It is there already.")
    return SUCCESS


def rate(arguments: Arguments) -> int:
    """Submit a value for an attribute of a service."""
    submitter = default_author() if arguments.submitter is None else arguments.submitter
    given = arguments.attribute, arguments.value, arguments.unit, arguments.predicate, submitter
    with (
        open_store(arguments.repository) as store,
        publishing(store, store.catalogue.model(arguments.model)) as publisher,
    ):
        service = publisher.registry.service(arguments.key, arguments.registry)
        is_new = publisher.rate(service, NewRating(*given, moment_of(arguments.time) if arguments.time else None))
    note("Rated." if is_new else "It is there already.")
    return SUCCESS


def ratings(arguments: Arguments) -> int:
    """Show a service's current values, means, counts and last times."""
    with _registry(arguments) as registry:
        taxonomy, found = registry.taxonomy, registry.ratings(registry.service(arguments.key, arguments.registry))
        if arguments.attribute:
            chief = taxonomy.chief(taxonomy.attribute(arguments.attribute))
            found = {chief: found[chief]} if chief in found else {}
            submissions = (each for rating in found.values() for each in rating.submissions)
            rows: list[Sequence[str]] = [
                ("time", "value", "submitter"),
                *((moment_text(s.time), s.text, s.submitter) for s in submissions),
            ]
        else:
            rows = [("attribute", "value", "mean", "count", "last")]
            rows += [
                (
                    taxonomy.names(term),
                    r.current.text,
                    r.mean_text,
                    str(len(r.submissions)),
                    moment_text(r.current.time),
                )
                for term, r in found.items()
            ]
        return _show(arguments, list(map(rating_data, found.values())), rows)


def _pairs(given: list[str]) -> dict[str, str]:
    if wrong := [each for each in given if "=" not in each]:
        raise OntotrailError(f"{wrong[0]!r} needs an attribute, an equals sign and a value")
    return {name: value.strip() for name, _, value in (each.rpartition("=") for each in given)}


def select(arguments: Arguments) -> int:
    """Rank the services of a category by limits and weights, and say why each has its place."""
    numbers = {name: number_of(text) for name, text in _pairs(arguments.weight).items()}
    weights = {name: -1 if number is None else float(number) for name, number in numbers.items()}
    better = dict.fromkeys(arguments.more, True) | dict.fromkeys(arguments.less, False)
    with _registry(arguments) as registry:
        category = registry.taxonomy.category(arguments.category)
        criteria = selecting.criteria_from(registry, category, arguments.limit, weights, _pairs(arguments.unit), better)
        ranking = selecting.select(registry, category, criteria, max(arguments.top, 0), by_mean=arguments.mean)
    for text in ranking.notes:
        note(f"note: {text}")
    if arguments.format == "json":
        return _show(arguments, [placed_data(each, ranking) for each in ranking.placed], [])
    say(f"{ranking.passing:,} of {ranking.total:,} services pass the limits.")
    for each in ranking.placed:
        place = f"{each.rank}. " if each.rank else "-  "
        say(
            one_line(f"{place}{each.service.title} ({each.service.key})")
            + (f"  {each.score:.1f} points" if each.rank else "")
        )
        for text in each.reasons + each.failures:
            say(f"     {one_line(text)}")
    return SUCCESS


def import_services(arguments: Arguments) -> int:
    """Add the services and ratings of a CSV file, of OWL-S profiles or of a UDDI document."""
    day_first = arguments.dates == "day-first" if arguments.dates else None
    with open_store(arguments.repository) as store:
        model = store.catalogue.model(arguments.model)
        taken = importing.import_services(
            store, model, arguments.file, arguments.category, arguments.registry or "", day_first=day_first
        )
    for text in [*(f"note: {each}" for each in taken.notes), taken.outcome]:
        note(text)
    return SUCCESS

"""Commands for services and their ratings."""

from __future__ import annotations

import argparse
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from ..api.services import placed_data, rating_data, service_data
from ..errors import OntotrailError
from ..history.dates import moment_of
from ..model.names import one_line
from ..progress import on_terminal
from ..verbs.commit import default_author
from ..verbs.services import (
    DECIMAL_MARKS,
    AsOf,
    Mistake,
    NewRating,
    NewService,
    Preferences,
    find_as_of,
    import_services,
    list_categories,
    list_ratings,
    list_services,
    number_of,
    publish_service,
    rank_services,
    rate_service,
    withdraw_rating,
)
from ..verbs.source import Source
from .common import SUCCESS, Arguments, command, format_option, note, say_json
from .service_tables import say_ranking, say_ratings, say_submissions, say_table, say_tree

if TYPE_CHECKING:
    from .common import Commands

_DAY_FIRST = {"day-first": True, "month-first": False}


def add_commands(commands: Commands) -> None:
    parser = command(commands, "services", services_command, model=True)
    parser.add_argument(
        "category",
        metavar="CATEGORY",
        nargs="?",
        help="the category whose services to list; leave it out to see the tree",
    )
    _reading_options(parser)

    parser = command(commands, "add-service", add_service_command, model=True)
    parser.add_argument("key", metavar="KEY", help="the key that identifies the service")
    parser.add_argument("category", metavar="CATEGORY", help="the class of the ontology that the service belongs to")
    parser.add_argument("--provider", metavar="NAME", default="", help="who offers the service")
    parser.add_argument("--name", metavar="NAME", default="", help="the name of the service")
    parser.add_argument("--time", metavar="DATE", help="when the service was published (default: now)")
    parser.add_argument(
        "--registry", metavar="URL", help="the service's registry, which tells apart services that have the same key"
    )

    parser = command(commands, "rate", rate_command, model=True)
    parser.add_argument("key", metavar="KEY", help="the key that identifies the service")
    parser.add_argument("attribute", metavar="ATTRIBUTE", help="the quality that is rated, such as a price")
    parser.add_argument("value", metavar="VALUE", help="the value to submit")
    parser.add_argument("--unit", metavar="UNIT", default="", help="the unit of the value, such as ms")
    parser.add_argument("--predicate", metavar="WORDS", default="", help="how the value is meant, such as 'at most'")
    parser.add_argument(
        "--submitter", metavar="NAME", help="who submits it (default: ONTOTRAIL_AUTHOR, git's user.name, or your login)"
    )
    parser.add_argument("--time", metavar="DATE", help="when it was submitted (default: now)")
    parser.add_argument(
        "--registry", metavar="URL", help="the service's registry, which tells apart services that have the same key"
    )

    parser = command(commands, "withdraw-rating", withdraw_rating_command, model=True)
    parser.add_argument("key", metavar="KEY", help="the key that identifies the service")
    parser.add_argument("attribute", metavar="ATTRIBUTE", help="the quality that is rated, such as a price")
    parser.add_argument("value", metavar="VALUE", nargs="?", help="the mistaken value (default: the current one)")
    parser.add_argument("--submitter", metavar="NAME", help="only a value that this person submitted")
    parser.add_argument("--time", metavar="DATE", help="only a value that was submitted at this time")
    parser.add_argument(
        "--registry", metavar="URL", help="the service's registry, which tells apart services that have the same key"
    )

    parser = command(commands, "ratings", ratings_command, model=True)
    parser.add_argument("key", metavar="KEY", help="the key that identifies the service")
    parser.add_argument("attribute", metavar="ATTRIBUTE", nargs="?", help="list every submission for this attribute")
    parser.add_argument(
        "--registry", metavar="URL", help="the service's registry, which tells apart services that have the same key"
    )
    _reading_options(parser)

    parser = command(commands, "select", select_command, model=True)
    parser.add_argument("category", metavar="CATEGORY", help="the category whose services to rank")
    parser.add_argument(
        "--limit",
        metavar="LIMIT",
        action="append",
        default=[],
        help="a condition to meet, such as 'latency<=200ms'; repeat it for more",
    )
    parser.add_argument(
        "--weight",
        metavar="ATTRIBUTE=N",
        action="append",
        default=[],
        help="how much an attribute counts; repeat it for more",
    )
    parser.add_argument(
        "--unit",
        metavar="ATTRIBUTE=UNIT",
        action="append",
        default=[],
        help="the unit in which to compare an attribute",
    )
    parser.add_argument(
        "--more", metavar="ATTRIBUTE", action="append", default=[], help="say that more of this attribute is better"
    )
    parser.add_argument(
        "--less", metavar="ATTRIBUTE", action="append", default=[], help="say that less of this attribute is better"
    )
    parser.add_argument(
        "--mean", action="store_true", help="rank by the means of all submissions, and not by the current values"
    )
    parser.add_argument(
        "--top",
        metavar="N",
        type=int,
        default=20,
        help="how many services to list, or 0 for all (default: %(default)s)",
    )
    _reading_options(parser)

    parser = command(commands, "import-services", import_services_command, model=True)
    parser.add_argument("file", metavar="FILE", type=Path, help="a CSV table, OWL-S profiles or a UDDI document")
    parser.add_argument("--category", metavar="CATEGORY", default="", help="the category of services that name none")
    parser.add_argument(
        "--dates",
        choices=tuple(_DAY_FIRST),
        help="how to read a date such as 03/04/2020, where the file leaves it open",
    )
    parser.add_argument(
        "--decimal", choices=tuple(DECIMAL_MARKS), help="the decimal mark, where the file leaves it open"
    )
    parser.add_argument(
        "--registry", metavar="URL", help="the service's registry, which tells apart services that have the same key"
    )


def _reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--at", metavar="REF", help="the version of the ontology to use (default: the newest)")
    parser.add_argument(
        "--as-of", metavar="DATE", help="the date of the ratings to use, in place of the one that --at gives"
    )
    format_option(parser)


def services_command(arguments: Arguments) -> int:
    """Show the tree of categories, or list the services of one."""
    with Source.open(arguments.repository, on_terminal) as source:
        as_of = _as_of(source, arguments)
        if not arguments.category:
            say_tree(list_categories(source, as_of), arguments)
            return SUCCESS
        services = list_services(source, as_of, arguments.category)
    if arguments.format == "json":
        say_json([service_data(service) for service, _ in services])
        return SUCCESS
    rows = [("key", "name", "category", "provider", "registry")]
    for service, category_name in services:
        rows.append((service.key, service.name, category_name, service.provider, service.registry))
    say_table(rows)
    return SUCCESS


def add_service_command(arguments: Arguments) -> int:
    """Publish a service in a category."""
    service = NewService(
        key=arguments.key,
        category=arguments.category,
        registry=arguments.registry or "",
        provider=arguments.provider,
        name=arguments.name,
        since=_time(arguments),
    )
    with Source.open(arguments.repository, on_terminal) as source:
        added = publish_service(source, source.model(arguments.model), service)
    note("Published." if added.services else "It is there already.")
    return SUCCESS


def rate_command(arguments: Arguments) -> int:
    """Submit a value for an attribute of a service."""
    rating = NewRating(
        attribute=arguments.attribute,
        value=arguments.value,
        unit=arguments.unit,
        predicate=arguments.predicate,
        submitter=default_author() if arguments.submitter is None else arguments.submitter,
        time=_time(arguments),
    )
    with Source.open(arguments.repository, on_terminal) as source:
        added = rate_service(source, source.model(arguments.model), arguments.key, rating, registry=arguments.registry)
    note("Rated." if added.ratings else "It is there already.")
    return SUCCESS


def withdraw_rating_command(arguments: Arguments) -> int:
    """Withdraw a mistaken value: the newest that fits what is given."""
    mistake = Mistake(arguments.attribute, value=arguments.value, submitter=arguments.submitter, time=arguments.time)
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        withdrawn = withdraw_rating(source, model, arguments.key, mistake, registry=arguments.registry)
    note(f"{one_line(str(withdrawn))} 'undo' brings it back.")
    return SUCCESS


def ratings_command(arguments: Arguments) -> int:
    """Show a service's current values, means, counts and last times."""
    with Source.open(arguments.repository, on_terminal) as source:
        as_of = _as_of(source, arguments)
        ratings = list_ratings(source, as_of, arguments.key, registry=arguments.registry, attribute=arguments.attribute)
    if arguments.format == "json":
        say_json([rating_data(rating) for rating, _ in ratings])
    elif arguments.attribute:
        say_submissions(ratings)
    else:
        say_ratings(ratings)
    return SUCCESS


def select_command(arguments: Arguments) -> int:
    """Rank the services of a category by limits and weights, and say why each has its place."""
    preferences = Preferences(
        limits=arguments.limit,
        weights=_weights(arguments.weight),
        units=_assignments(arguments.unit),
        more_is_better=dict.fromkeys(arguments.more, True) | dict.fromkeys(arguments.less, False),
    )
    with Source.open(arguments.repository, on_terminal) as source:
        as_of = _as_of(source, arguments)
        ranking = rank_services(
            source, as_of, arguments.category, preferences, most=arguments.top, by_mean=arguments.mean
        )
    for text in ranking.notes:
        note(f"note: {text}")
    if arguments.format == "json":
        say_json([placed_data(placed, ranking) for placed in ranking.placed])
    else:
        say_ranking(ranking)
    return SUCCESS


def import_services_command(arguments: Arguments) -> int:
    """Add the services and ratings of a CSV file, of OWL-S profiles or of a UDDI document."""
    with Source.open(arguments.repository, on_terminal) as source:
        added = import_services(
            source,
            source.model(arguments.model),
            arguments.file,
            category=arguments.category,
            registry=arguments.registry or "",
            day_first=_DAY_FIRST.get(arguments.dates),
            decimal=arguments.decimal,
            progress=on_terminal,
        )
    for text in added.notes:
        note(f"note: {text}")
    note(str(added))
    return SUCCESS


def _as_of(source: Source, arguments: Arguments) -> AsOf:
    return find_as_of(source, arguments.at, arguments.model, arguments.as_of)


def _time(arguments: Arguments) -> datetime | None:
    return moment_of(arguments.time) if arguments.time else None


def _assignments(texts: list[str]) -> dict[str, str]:
    values = {}
    for text in texts:
        name, equals, value = text.rpartition("=")
        if not equals:
            raise OntotrailError(f"{text!r} needs an attribute, an equals sign and a value")
        values[name] = value.strip()
    return values


def _weights(texts: list[str]) -> dict[str, float]:
    weights = {}
    for name, text in _assignments(texts).items():
        number = number_of(text)
        # The ranking refuses a negative weight, in words that fit this case too.
        weights[name] = -1.0 if number is None else float(number)
    return weights

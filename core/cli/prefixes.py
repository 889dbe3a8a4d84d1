"""The option that says what the prefixes in a table stand for."""

import argparse

from ..errors import OntotrailError
from .common import Arguments


def prefix_option(parser: argparse.ArgumentParser) -> None:
    help_text = "what a prefix in a table stands for, if the ontology does not say"
    parser.add_argument("--prefix", metavar="NAME=IRI", action="append", default=[], help=help_text)


def prefixes_of(arguments: Arguments) -> dict[str, str]:
    prefixes = {}
    for given in arguments.prefix:
        name, _, namespace = given.partition("=")
        if ":" not in namespace:
            raise OntotrailError(f"--prefix needs a name and an IRI, as in zoo=http://example.org/zoo#, not {given!r}")
        prefixes[name.removesuffix(":")] = namespace
    return prefixes

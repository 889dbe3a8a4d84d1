"""The options that limit the reasoner, for every command that may run it."""

import argparse

from ..reasoning.limits import Limits
from .common import Arguments


def limit_options(parser: argparse.ArgumentParser) -> None:
    defaults = Limits()
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=defaults.seconds,
        help="how long the reasoner may run (default: %(default)g)",
    )
    parser.add_argument(
        "--memory",
        metavar="MB",
        type=int,
        default=defaults.megabytes,
        help="how much memory the reasoner may use, in megabytes (default: %(default)s)",
    )


def limits_of(arguments: Arguments) -> Limits:
    return Limits(seconds=arguments.timeout, megabytes=arguments.memory)

"""The options that diff and status share."""

import argparse
from pathlib import Path

from ..model.names import NameStyle
from ..review.arrangement import Order
from ..review.changes import ChangeKind, Grade
from ..verbs.compare import LANGUAGES
from ..verbs.faults import Level
from ..verbs.report import FORMATS
from .limits import limit_options
from .prefixes import prefix_option


def report_options(parser: argparse.ArgumentParser) -> None:
    grades = list(map(str, Grade))
    parser.add_argument(
        "--format", choices=list(FORMATS), default="text", help="the kind of report to write (default: text)"
    )
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="write the report to this file")
    parser.add_argument(
        "--overview",
        action="store_true",
        help="show only what matters first, where the changes lie, and the bulk edits",
    )
    parser.add_argument(
        "--order",
        choices=list(map(str, Order)),
        help="group and sort plain text by this; JSON, CSV and HTML list their entities in that order",
    )
    parser.add_argument(
        "--bulk", action="store_true", help="in plain text, tell each bulk edit in one line, with its exceptions"
    )
    parser.add_argument(
        "--mute",
        metavar="PROPERTY",
        action="append",
        default=[],
        help="hide and count the changes of an annotation property; the exit status stays; repeat it for more",
    )
    parser.add_argument("--limit", metavar="N", type=int, help="where Markdown and HTML cut their lists; 0 for never")
    parser.add_argument("--fail-on", choices=grades, help="exit with 1 only for a change that is at least this grave")
    parser.add_argument(
        "--fail-on-fault",
        choices=list(map(str, Level)),
        help="exit with 1 only for a new fault that is at least this grave",
    )
    parser.add_argument(
        "--settings", metavar="FILE", type=Path, help="take a project's own grades and checks from this file alone"
    )
    parser.add_argument(
        "--graded",
        action="store_true",
        help="pair and grade the changes, where plain text would only list more than 100,000 changed statements",
    )
    parser.add_argument(
        "--semantic", choices=list(LANGUAGES), help="compare what follows from each side, in this logic"
    )
    limit_options(parser)
    parser.add_argument(
        "--renames", metavar="FILE", type=Path, help="a table of old and new IRIs, which are taken as renames"
    )
    parser.add_argument(
        "--names", choices=list(map(str, NameStyle)), default="label", help="what to call entities (default: label)"
    )
    parser.add_argument(
        "--language",
        metavar="TAG",
        default="en",
        help="the language of labels to prefer (default: en, whatever the system's language is)",
    )
    parser.add_argument(
        "--labels-from", choices=("new", "old"), default="new", help="the side whose labels come first (default: new)"
    )

    group = parser.add_argument_group("filters")
    group.add_argument(
        "--kind",
        action="append",
        choices=list(map(str, ChangeKind)),
        metavar="KIND",
        default=[],
        help="only changes of this kind; repeat it for more. The kinds are %(choices)s",
    )
    group.add_argument(
        "--grade", action="append", choices=grades, default=[], help="only changes of this grade; repeat it for more"
    )
    group.add_argument("--namespace", metavar="IRI", default="", help="only entities whose IRI starts with this")
    group.add_argument("--subtree", metavar="ENTITY", help="only this entity and what lies under it")
    group.add_argument(
        "--file",
        metavar="PATH",
        action="append",
        default=[],
        help="only changes in this file or subfolder; repeat it for more",
    )
    used_by = "only what touches the terms that an ontology, data, a list or a table uses"
    group.add_argument("--used-by", metavar="FILE", type=Path, help=used_by)
    prefix_option(parser)
    group.add_argument("--text", metavar="WORDS", default="", help="only changes that mention these words")
    group.add_argument("--unreviewed", action="store_true", help="only what nobody has ticked yet")

"""Gathers triples as a parser yields them, and turns them into statements."""

from collections import defaultdict
from collections.abc import Iterable

from . import vocabulary as v
from .blank_node_folder import Pairs, Triple, fold
from .canonical_labels import blank_nodes, canonical_text, components
from .expansion import Expander
from .normal_forms import triple_text
from .statement import Quad, annotated_text, parse
from .terms import literal, literal_parts

_PLAIN_SUFFIXES = (f'"^^{v.PLAIN_LITERAL}', f'"^^{v.STRING}')


def _normal(value: str) -> str:
    return literal(*literal_parts(value)) if value.endswith(_PLAIN_SUFFIXES) else value


class GraphCollector:
    def __init__(self) -> None:
        self._plain: set[str] = set()
        self._anchored: set[Triple] = set()
        self._described: dict[str, Pairs] = defaultdict(list)
        self._annotated: list[tuple[str, str]] = []
        # Predicates and IRIs recur by the hundred thousand; one copy of each keeps memory down.
        self._known: dict[str, str] = {}

    def add(self, subject: str, predicate: str, value: str) -> None:
        value = _normal(value)
        if subject[0] == "_":
            self._described[subject].append((predicate, value))
        elif value[0] == "_":
            self._anchored.add((subject, predicate, value))
        else:
            self._plain.add(triple_text(subject, predicate, value))

    def add_plain(self, subject: str, predicate: str, value: str, annotations: Iterable[str] = ()) -> None:
        """Takes a triple of normal terms without blank nodes, and the texts of its annotations."""
        bare = triple_text(subject, predicate, value)
        if annotations:
            self._annotated.append((bare, annotated_text(bare, set(annotations))))
        else:
            self._plain.add(bare)

    def add_read(self, plain: list[str], reified: list[tuple[str, str]]) -> None:
        """Takes finished statements, and reifications as their bare and annotated texts. Call it last."""
        self._plain.update(plain)
        self._annotated += [each for each in reified if each[0] in self._plain]
        for number, text in enumerate([text for bare, text in reified if bare not in self._plain]):
            for _, predicate, value, _ in Expander().quads(parse(text))[1:]:
                self.add(f"_:alone/{number}", predicate, value)

    def add_ntriples(self, text: str) -> None:
        """Takes whole lines of canonical N-Triples. This loop sees every triple of a large file."""
        lines = text.split(" .\n")
        lines.pop()
        if v.PLAIN_LITERAL in text:
            for line in lines:
                self.add(*line.split(" ", 2))
            return
        add_plain, described, known = self._plain.add, self._described, self._known.setdefault
        for line in lines:
            if line[0] == "_":
                subject, predicate, value = line.split(" ", 2)
                described[subject].append((known(predicate, predicate), known(value, value)))
            elif line[-1] != '"' and (" _:" in line or "/owl#" in line):
                self.add(*line.split(" ", 2))
            else:
                add_plain(line)

    def statements(self) -> set[str]:
        self._known.clear()
        found = fold(self._plain, self._anchored, dict(self._described))
        found.difference_update(bare for bare, _ in self._annotated)
        found.update(text for _, text in self._annotated)
        return found


def statements_of(quads: Iterable[Quad]) -> set[str]:
    """The statements of a dataset. Blank nodes that span graphs or name one bind their triples together."""
    graphs: dict[str, GraphCollector] = defaultdict(GraphCollector)
    blank: dict[Quad, None] = {}
    for quad in quads:
        if blank_nodes(quad):
            blank[quad[0], quad[1], _normal(quad[2]), quad[3]] = None
        else:
            graphs[quad[3]].add(*quad[:3])
    found: set[str] = set()
    for part in components(blank) if any(quad[3] for quad in blank) else [list(blank)]:
        if len({quad[3] for quad in part}) > 1 or any(quad[3][:1] == "_" for quad in part):
            text = copy = canonical_text(part)
            number = 1
            while copy in found:
                number += 1
                copy = f"{text} COPY {number}"
            found.add(copy)
        else:
            for quad in part:
                graphs[quad[3]].add(*quad[:3])
    for graph, collector in graphs.items():
        statements = collector.statements()
        found.update((f"{text} GRAPH {graph}" for text in statements) if graph else statements)
    return found

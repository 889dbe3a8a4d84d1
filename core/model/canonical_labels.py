"""Canonical labels for blank nodes that are shared or form cycles.

Nodes are coloured by their surroundings until the colours are stable. Nodes left with one colour fall apart into
independent pieces, or else each is tried in turn as the first and the smallest outcome wins. Symmetries found on the
way cut the search short. The work is bounded, since some graphs make any method slow.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from xxhash import xxh3_128_hexdigest

from .. import limits
from ..errors import ReadError
from .statement import Quad, network_text
from .types import StatementText, Term

# The colour of each node. Nodes of one colour, a *cell*, cannot be told apart so far.
Colours = dict[Term, str]
_MAX_SEARCH_DEPTH = 200


def blank_nodes(quad: Quad) -> list[Term]:
    return [term for term in quad if term[:1] == "_"]


class Groups:
    """Disjoint sets of node labels."""

    def __init__(self) -> None:
        self._leaders: dict[Term, Term] = {}

    def leader(self, node: Term) -> Term:
        leaders = self._leaders
        while (above := leaders.get(node, node)) != node:
            leaders[node] = leaders.get(above, above)
            node = leaders[node]
        return node

    def join(self, first: Term, second: Term) -> None:
        self._leaders[self.leader(first)] = self.leader(second)


def components(quads: Iterable[Quad]) -> list[list[Quad]]:
    """Splits quads that all hold a blank node into those connected through blank nodes."""
    groups = Groups()
    quads = list(quads)
    for quad in quads:
        first, *others = blank_nodes(quad)
        for other in others:
            groups.join(first, other)
    found = defaultdict(list)
    for quad in quads:
        found[groups.leader(blank_nodes(quad)[0])].append(quad)
    return list(found.values())


def relabelled(quad: Quad, labels: dict[Term, Term]) -> Quad:
    subject, predicate, value, graph = quad
    return labels.get(subject, subject), predicate, labels.get(value, value), labels.get(graph, graph)


def canonical_text(quads: list[Quad]) -> StatementText:
    """Returns the statement for a network, which is the same whatever labels its blank nodes came with."""
    labels = {node: Term(f"_:{number}") for number, node in enumerate(_Labeller(quads).order())}
    return network_text(relabelled(quad, labels) for quad in quads)


class _Solution(NamedTuple):
    """An order of nodes. Two orders with equal certificates map onto each other."""

    certificate: str
    order: list[Term]


def _digest(*parts: str) -> str:
    return xxh3_128_hexdigest("\n".join(parts).encode())


class _Labeller:
    def __init__(self, quads: list[Quad]) -> None:
        self._size = len(quads)
        self._steps_left = limits.LABELLING_STEPS + limits.LABELLING_STEPS_PER_TRIPLE * len(quads)
        self._quads: dict[Term, list[Quad]] = defaultdict(list)
        for quad in quads:
            for node in set(blank_nodes(quad)):
                self._quads[node].append(quad)

    def order(self) -> list[Term]:
        nodes = list(self._quads)
        return self._solve(nodes, dict.fromkeys(nodes, ""), nodes, depth=0).order

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise ReadError(
                f"{len(self._quads):,} blank nodes in {self._size:,} triples form cycles so alike that telling them "
                "apart passes the limit on work; give some of them IRIs"
            )

    def _view(self, node: str, quad: Quad, colours: Colours) -> str:
        """Writes a quad as one of its nodes sees it."""
        return " ".join(["*" if term == node else colours.get(term, term) for term in quad])

    def _quads_of(self, nodes: Iterable[Term]) -> set[Quad]:
        return set(chain.from_iterable(map(self._quads.__getitem__, nodes)))

    def _refine(self, nodes: list[Term], colours: Colours, changed: list[Term]) -> list[set[Term]]:
        """Recolours `nodes` until stable, looking only at the neighbours of what changed, and returns the cells."""
        cells: dict[str, set[Term]] = defaultdict(set)
        for node in nodes:
            cells[colours[node]].add(node)
        inside = set(nodes)
        self._spend(len(nodes))
        while changed:
            views = defaultdict(list)
            for quad in self._quads_of(changed):
                self._spend(2)
                for node in inside.intersection(quad):
                    views[node].append(self._view(node, quad, colours))
            splits: dict[str, dict[str, set[Term]]] = defaultdict(lambda: defaultdict(set))
            for node, seen in views.items():
                splits[colours[node]][_digest(*sorted(seen))].add(node)
            changed = []
            for colour in sorted(splits):
                changed += self._split(cells, colour, splits[colour], colours)
        return list(cells.values())

    @staticmethod
    def _split(
        cells: dict[str, set[Term]], colour: str, parts: dict[str, set[Term]], colours: Colours
    ) -> Iterator[Term]:
        """Gives the parts of a cell colours of their own, and yields the nodes that were recoloured."""
        # One part keeps the old colour, so that a long chain is refined in linear time.
        if sum(map(len, parts.values())) == len(cells[colour]):
            del parts[max(parts, key=lambda view: (len(parts[view]), view))]
        for view, part in parts.items():
            new = _digest(colour, view, str(len(cells[colour])))
            cells[new] = part
            colours.update(dict.fromkeys(part, new))
            yield from part
        for part in parts.values():
            cells[colour] -= part

    def _solve(self, nodes: list[Term], colours: Colours, changed: list[Term], depth: int) -> _Solution:
        if depth > _MAX_SEARCH_DEPTH:
            self._spend(self._steps_left + 1)
        cells = self._refine(nodes, colours, changed)
        settled: list[Term] = []
        alike: set[Term] = set()
        for cell in cells:
            if len(cell) == 1:
                settled += cell
            else:
                alike |= cell
        pieces = self._pieces(alike)
        if len(pieces) == 1 and not settled:
            smallest = min(cells, key=lambda cell: (len(cell), colours[next(iter(cell))]))
            return self._search(nodes, colours, smallest, depth)
        order = sorted(settled, key=colours.__getitem__)
        solutions = [self._solve(piece, self._colours_around(piece, colours), [], depth + 1) for piece in pieces]
        for solution in sorted(solutions):
            order += solution.order
        return _Solution(self._certificate(order, colours), order)

    def _colours_around(self, piece: list[Term], colours: Colours) -> Colours:
        """Copies the colours of a piece and its neighbours, for solving the piece alone."""
        around = {}
        for quad in self._quads_of(piece):
            for node in blank_nodes(quad):
                around[node] = colours[node]
        return around

    def _pieces(self, nodes: set[Term]) -> list[list[Term]]:
        """Splits nodes into those that are connected without passing through any other."""
        groups = Groups()
        pieces = defaultdict(list)
        for node in nodes:
            self._spend(len(self._quads[node]))
            for quad in self._quads[node]:
                for other in nodes.intersection(quad):
                    groups.join(node, other)
        for node in nodes:
            pieces[groups.leader(node)].append(node)
        return list(pieces.values())

    def _certificate(self, order: list[Term], colours: Colours) -> str:
        names = colours | {node: f"{colours[node]}#{number}" for number, node in enumerate(order)}
        quads = self._quads_of(order)
        self._spend(len(quads))
        return _digest(*sorted(self._view("-", quad, names) for quad in quads))

    def _search(self, nodes: list[Term], colours: Colours, cell: set[Term], depth: int) -> _Solution:
        """Tries each node of a cell as the first, but for those known to be symmetric to one that was tried."""
        outcomes: dict[str, list[Term]] = {}
        orbits = Groups()
        tried: list[Term] = []
        for node in cell:
            if any(orbits.leader(node) == orbits.leader(other) or self._are_twins(node, other) for other in tried):
                continue
            tried.append(node)
            chosen = colours | {node: _digest(colours[node], f"chosen at {depth}")}
            certificate, order = self._solve(nodes, chosen, [node], depth + 1)
            for first, second in zip(outcomes.setdefault(certificate, order), order, strict=True):
                orbits.join(first, second)
        certificate = min(outcomes)
        return _Solution(certificate, outcomes[certificate])

    def _are_twins(self, first: Term, second: Term) -> bool:
        """Tells whether swapping two nodes changes nothing."""
        swap = {first: second, second: first}
        self._spend(len(self._quads[first]))
        swapped = {relabelled(quad, swap) for quad in self._quads[first]}
        return swapped == set(self._quads[second])

"""The temporal instances generator: all the slices of a temporal document as one XML document."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, time, timedelta
from functools import cache, partial
from itertools import pairwise
from urllib.parse import quote

from ...errors import ConversionError, OntotrailError
from ...model import vocabulary as v
from ...model.axioms import is_reserved
from ...model.sort_order import reading_order
from ...progress import Progress, silent
from ...syntax.rdf.descriptions import Description
from ...syntax.xml_tree import DECLARATION
from ...temporal.documents.xml_pieces import INDENT, PieceWriter, attributes
from ...temporal.presence import positions, span
from ..annotations import Dimension, Stamp
from ..targets import Target
from .slices import TemporalDocument, slice_at, time_of
from .timestamp_places import LOOSE, ROOT, Placing
from .unsquash import Squashed, timestamp_name

Run = tuple[int, int]
_DEEPEST = 12


def end_before(moment: datetime) -> str:
    """An extent includes its end, as in the paper."""
    last = moment - timedelta(microseconds=1)
    return last.date().isoformat() if moment.time() == time.min else time_of(last)


def _cut(run: Run, masks: Iterable[int]) -> list[Run]:
    edges = 0
    for mask in masks:
        edges |= mask ^ mask << 1
    return list(pairwise([run[0], *positions(edges & span(run[0] + 1, run[1])), run[1]]))


class _Squasher:
    def __init__(self, document: TemporalDocument) -> None:
        self._document, self._placing, slices = document, Placing(document.schema), document.slices
        self._masks: dict[str, int] = defaultdict(int)
        for position, each in enumerate(slices):
            for text in each.ontology.statements():
                self._masks[text] |= 1 << position
        prefixes = {prefix or "base": iri for each in slices for prefix, iri in sorted(each.ontology.prefixes.items())}
        self._writer = PieceWriter(self._masks, prefixes, {})
        self._times = {
            Dimension.VALID: [each.begin for each in slices],
            Dimension.TRANSACTION: [each.recorded or each.begin for each in slices],
        }
        self._said: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        self._loose = []
        for text in sorted(self._masks, key=lambda text: (text.split(" ", 1)[0], '"' not in text, reading_order(text))):
            if text[0] != "<" or text in self._writer.unspellable or " {| " in text:
                self._loose.append(text)
            else:
                self._said[text.split(" ", 1)[0]][text.split(" ", 2)[1]].append(text)
        self._types = cache(
            lambda entity: [text.split(" ", 2)[2] for text in self._said[entity].get(v.TYPE, ()) if text[-1] == ">"]
        )
        self._nested = self._nesting()

    def _presence(self, entity: str) -> int:
        mask = 0
        for text in (text for texts in self._said[entity].values() for text in texts):
            mask |= self._masks[text]
        return mask

    def _stamp_on(self, entity: str, predicate: str) -> Stamp | None:
        return self._placing.of_property(entity, self._types(entity), predicate, self._said[entity][predicate])

    def _nesting(self) -> dict[str, str]:
        """For a statement, the individual that is described inside it: one that nothing else ever refers to."""
        referring = defaultdict(list)
        for text in (text for said in self._said.values() for texts in said.values() for text in texts):
            if (value := text.split(" ", 2)[2]) in self._said:
                referring[value].append(text)
        above = {}
        for entity, (text, *more) in referring.items():
            subject, predicate, _ = text.split(" ", 2)
            is_individual = any(not is_reserved(each) for each in self._types(entity))
            stamp = self._stamp_on(subject, predicate)
            is_inside = (
                is_individual and not more and (stamp is None or stamp.is_expanded) and not is_reserved(predicate)
            )
            if (
                is_inside
                and self._presence(entity) == self._masks[text]
                and not self._placing.of_node(entity, self._types(entity))
            ):
                above[entity] = text

        def is_shallow(entity: str, depth: int = 0) -> bool:
            return entity not in above or (depth < _DEEPEST and is_shallow(above[entity].split(" ", 1)[0], depth + 1))

        return {text: entity for entity, text in above.items() if is_shallow(entity)}

    def _within(self, texts: Iterable[str]) -> Iterator[int]:
        """The masks of statements, and of all inside them that has no stamp of its own."""
        for text in texts:
            yield self._masks[text]
            if text in self._nested:
                yield from self._unstamped(self._nested[text])

    def _unstamped(self, entity: str) -> Iterator[int]:
        for predicate, texts in self._said[entity].items():
            yield from () if self._stamp_on(entity, predicate) else self._within(texts)

    def _timestamp(self, dimension: Dimension, stamp: Stamp, run: Run) -> str:
        times = self._times[dimension]
        end = (
            None
            if stamp.is_step
            else end_before(max(times[run[1]], times[run[0]] + timedelta(microseconds=1)))
            if run[1] < len(times)
            else "now"
        )
        return f"<{timestamp_name(dimension, stamp)}{attributes({'begin': time_of(times[run[0]]), 'end': end})}/>"

    def _wrapped(
        self, name: str, given: Stamp | None, runs: list[Run], indent: str, inside: Callable[[Run, str], list[str]]
    ) -> list[str]:
        stamp, lines = self._placing.kind(name, given), list[str]()
        # Dates that repeat or run backwards cannot tell the slices apart.
        is_plain = all(one < other for one, other in pairwise(self._times[stamp.dimension.times[0]]))
        for run in runs:
            if (content := inside(run, indent + 2 * INDENT)) or (stamp.is_step and lines):
                numbers = attributes({"slices": None if is_plain else f"{run[0] + 1} {run[1]}"})
                times = (indent + 2 * INDENT + self._timestamp(each, stamp, run) for each in stamp.dimension.times)
                lines += [
                    f"{indent}{INDENT}<{name}_Version{numbers}>",
                    *times,
                    *content,
                    f"{indent}{INDENT}</{name}_Version>",
                ]
        return [f"{indent}<{name}_RepItem>", *lines, f"{indent}</{name}_RepItem>"] if lines else []

    def _values(self, texts: list[str], run: Run, indent: str) -> list[str]:
        lines: list[str] = []
        for text in (text for text in texts if self._masks[text] >> run[0] & 1):
            slot = self._writer.pieces(text).slot
            assert slot
            if text in self._nested:
                opening, *_, closing = self._writer.property(slot[0], Description("", []), indent)
                lines += [opening, *self._description(self._nested[text], run, indent + INDENT), closing]
            else:
                lines += self._writer.property(*slot, indent)
        return lines

    def _property(self, entity: str, predicate: str, texts: list[str], run: Run, indent: str) -> list[str]:
        stamp = self._stamp_on(entity, predicate)
        runs = _cut(run, self._within(texts) if stamp else map(self._masks.__getitem__, texts))
        if stamp is None and len(runs) == 1:
            return self._values(texts, run, indent)
        return self._wrapped(self._placing.name(predicate), stamp, runs, indent, partial(self._values, texts))

    def _description(self, entity: str, run: Run, indent: str) -> list[str]:
        if not self._presence(entity) & span(*run):
            return []
        said = self._said[entity]
        lasting = [text for text in said.get(v.TYPE, ()) if self._masks[text] & span(*run) == span(*run)]
        name, spelled = self._writer.typed_name(
            entity, sorted(lasting, key=lambda text: v.owl("NamedIndividual") in text)
        )
        lines = [
            line
            for predicate, texts in said.items()
            for line in self._property(
                entity, predicate, [text for text in texts if text != spelled], run, indent + INDENT
            )
        ]
        opening = f"{indent}<{name}{self._writer.about(entity)}"
        return [f"{opening}>", *lines, f"{indent}</{name}>"] if lines else [f"{opening}/>"]

    def _node(self, entity: str, run: Run, indent: str) -> list[str]:
        stamped = self._placing.of_node(entity, self._types(entity))
        runs = _cut(run, [self._presence(entity), *(self._unstamped(entity) if stamped else ())])
        if stamped is None and len(runs) == 1:
            return self._description(entity, run, indent)
        types = [each for each in self._types(entity) if not is_reserved(each)]
        name = self._placing.name(stamped or types[0]) if stamped or types else LOOSE
        return self._wrapped(name, None, runs, indent, partial(self._description, entity))

    def _statement(self, text: str, run: Run, indent: str) -> list[str]:
        if not self._masks[text] >> run[0] & 1:
            return []
        if text in self._writer.unspellable:
            return [indent + line.strip() for line in self._writer.verbatim(text)]
        slot, others = self._writer.pieces(text)
        own = [Description(text.split(" ", 1)[0], [slot])] if slot else []
        return [line for each in (*own, *others) for line in self._writer.node(each, indent)]

    def _everything(self, tops: list[str], run: Run, indent: str) -> list[str]:
        lines = [line for entity in tops for line in self._node(entity, run, indent)]
        for text in self._loose:
            runs = _cut(run, [self._masks[text]])
            inside = partial(self._statement, text)
            lines += inside(run, indent) if len(runs) == 1 else self._wrapped(LOOSE, None, runs, indent, inside)
        return lines

    def document(self) -> bytes:
        document, placing, whole = self._document, self._placing, (0, len(self._document.slices))
        inner = set(self._nested.values())
        tops = [entity for entity in self._said if entity not in inner]
        under = [slice_at(document.schema.schemas, each.begin) for each in document.slices]
        # A new schema starts a new version of everything, unless the document is its own schema.
        masks = [
            span(0, n)
            for n in range(1, len(under))
            if under[n] is not under[n - 1] and under[n] is not document.slices[n]
        ]
        if is_stamped := Target() in placing.stamps:
            masks += [self._masks[text] for text in self._loose]
            masks += [mask for e in tops if not placing.of_node(e, self._types(e)) for mask in self._unstamped(e)]
        inside = partial(self._everything, tops)
        body = (
            self._wrapped(ROOT, None, _cut(whole, masks), INDENT, inside)
            if is_stamped or masks
            else inside(whole, INDENT)
        )
        slices = [
            {
                "location": quote(each.location),
                "begin": time_of(each.begin),
                "recorded": time_of(each.recorded) if each.recorded else None,
            }
            for each in document.slices
        ]
        lines = [
            DECLARATION,
            f"<temporalInstances{attributes({'temporalSchemaLocation': quote(document.schema.location)})}>",
        ]
        lines += ["<sliceSequence>", *(f"{INDENT}<slice{attributes(each)}/>" for each in slices), "</sliceSequence>"]
        return "\n".join([*lines, f"{self._writer.root([body])}</temporalInstances>\n"]).encode()


def squash(document: TemporalDocument, progress: Progress = silent) -> bytes:
    """Every slice is read back before the document counts."""
    if not document.slices:
        raise OntotrailError(f"{document.location} has no slice to squash")
    progress("Squashing", None)
    data = _Squasher(document).document()
    again = Squashed(data, "the squashed document")
    for position, each in enumerate(document.slices):
        progress("Reading it back", position / len(document.slices))
        if wrong := again.statements_at(position) ^ set(each.ontology.statements()):
            raise ConversionError(f"a squashed document cannot carry {each.location}, because of {min(wrong)[:300]}")
    return data

"""Logical and physical annotations, and the XML document that holds them."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..syntax.xml_text import attribute
from ..syntax.xml_tree import DECLARATION, XmlTree


class Component(StrEnum):
    """The part of an entity that an annotation is about."""

    ENTITY = "entity"
    AXIOM = "axiom"
    EXPRESSION = "expression"


class Dimension(StrEnum):
    """The kind of time in which something varies. A snapshot never does."""

    VALID = "validTime"
    TRANSACTION = "transactionTime"
    BOTH = "bitemporal"
    SNAPSHOT = "snapshot"

    @property
    def times(self) -> tuple[Dimension, ...]:
        """The single times that it consists of."""
        if self is Dimension.BOTH:
            return Dimension.VALID, Dimension.TRANSACTION
        if self is Dimension.SNAPSHOT:
            return ()
        return (self,)


class Existence(StrEnum):
    """Whether something may come and go, and whether it may come back."""

    VARYING = "varyingWithGaps"
    WITHOUT_GAPS = "varyingWithoutGaps"
    CONSTANT = "constant"


class Item(NamedTuple):
    """A logical annotation, which says how a component may vary."""

    target: str
    component: Component = Component.ENTITY
    dimension: Dimension = Dimension.VALID
    is_event: bool = False
    has_constant_content: bool = False
    existence: Existence = Existence.VARYING


class Stamp(NamedTuple):
    """A physical annotation, which says where a squashed document has timestamps."""

    target: str
    component: Component = Component.ENTITY
    dimension: Dimension = Dimension.VALID
    # A step has a beginning alone, and holds until the next.
    is_step: bool = False
    # Whether individuals that it refers to are described inside it.
    is_expanded: bool = True


DEFAULT_STAMP = Stamp("/", dimension=Dimension.BOTH)


class Annotations(NamedTuple):
    """The logical and the physical annotations of a schema."""

    items: tuple[Item, ...] = ()
    stamps: tuple[Stamp, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not self.items and not self.stamps


def snapshot_item(target: str, component: Component) -> Item:
    """Returns the annotation of something that never changes."""
    return Item(target, component, Dimension.SNAPSHOT, has_constant_content=True, existence=Existence.CONSTANT)


def read_annotations(data: bytes, file: str, *, is_checked: bool = False) -> Annotations:
    """Reads an annotation document, and validates it against its XML Schema unless that has been done."""
    tree = XmlTree(data, file)
    if not is_checked:
        tree.require("ontologyAnnotationSet", "annotation-set.xsd")
    try:
        items = tuple(map(_read_item, tree.root.iter("item")))
        stamps = tuple(map(_read_stamp, tree.root.iter("stamp")))
    except ValueError as error:
        raise tree.error(tree.root, str(error)) from None
    return Annotations(items, stamps)


def _read_item(element: Element) -> Item:
    target = element.get("target", "").strip()
    component = Component(element.get("component", Component.ENTITY))
    times = list(element)
    if not times:
        return snapshot_item(target, component)
    # Where valid time and transaction time disagree, the first decides.
    given: dict[str, str] = {}
    for time in reversed(times):
        given |= time.attrib
    existence = Existence.VARYING
    if given.get("existence") in list(Existence):
        existence = Existence(given["existence"])
    return Item(
        target=target,
        component=component,
        dimension=Dimension.BOTH if len(times) > 1 else Dimension(times[0].tag),
        is_event=given.get("kind") == "event",
        has_constant_content=given.get("content") == "constant",
        existence=existence,
    )


def _read_stamp(element: Element) -> Stamp:
    kind = element[0].attrib if len(element) else {}
    return Stamp(
        target=element.get("target", "").strip(),
        component=Component(element.get("component", Component.ENTITY)),
        dimension=Dimension(kind.get("timeDimension", Dimension.VALID)),
        is_step=kind.get("stampBounds") == "step",
        is_expanded=element.get("dataInclusion") != "referencedVersion",
    )


def write_annotations(annotations: Annotations) -> bytes:
    lines = [DECLARATION, "<ontologyAnnotationSet>", "  <logicalAnnotations>"]
    for item in annotations.items:
        lines += _item_lines(item)
    lines += ["  </logicalAnnotations>", "  <physicalAnnotations>"]
    for stamp in annotations.stamps:
        lines += _stamp_lines(stamp)
    lines += ["  </physicalAnnotations>", "</ontologyAnnotationSet>", ""]
    return "\n".join(lines).encode()


def _target_attributes(annotation: Item | Stamp) -> str:
    text = f"target={attribute(annotation.target)}"
    if annotation.component != Component.ENTITY:
        text += f' component="{annotation.component}"'
    return text


def _item_lines(item: Item) -> list[str]:
    kind = "event" if item.is_event else "state"
    content = "constant" if item.has_constant_content else "varying"
    lines = [f"    <item {_target_attributes(item)}>"]
    for time in item.dimension.times:
        lines.append(f'      <{time} kind="{kind}" content="{content}" existence="{item.existence}"/>')
    return [*lines, "    </item>"]


def _stamp_lines(stamp: Stamp) -> list[str]:
    inclusion = "expandedVersion" if stamp.is_expanded else "referencedVersion"
    bounds = "step" if stamp.is_step else "extent"
    return [
        f'    <stamp {_target_attributes(stamp)} dataInclusion="{inclusion}">',
        f'      <stampkind timeDimension="{stamp.dimension}" stampBounds="{bounds}"/>',
        "    </stamp>",
    ]

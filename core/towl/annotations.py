"""Logical and physical annotations, and the XML document that holds them."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..syntax.xml_text import attribute
from ..syntax.xml_tree import DECLARATION, XmlTree


class Component(StrEnum):
    ENTITY = "entity"
    AXIOM = "axiom"
    EXPRESSION = "expression"


class Dimension(StrEnum):
    VALID = "validTime"
    TRANSACTION = "transactionTime"
    BOTH = "bitemporal"
    SNAPSHOT = "snapshot"

    @property
    def times(self) -> tuple[Dimension, ...]:
        return tuple(each for each in (Dimension.VALID, Dimension.TRANSACTION) if self in (each, Dimension.BOTH))


class Existence(StrEnum):
    VARYING = "varyingWithGaps"
    WITHOUT_GAPS = "varyingWithoutGaps"
    CONSTANT = "constant"


class Item(NamedTuple):
    """How a component may vary."""

    target: str
    component: Component = Component.ENTITY
    dimension: Dimension = Dimension.VALID
    is_event: bool = False
    has_constant_content: bool = False
    existence: Existence = Existence.VARYING


class Stamp(NamedTuple):
    """Where a squashed document has timestamps. A step has a beginning alone, and holds until the next."""

    target: str
    component: Component = Component.ENTITY
    dimension: Dimension = Dimension.VALID
    is_step: bool = False
    is_expanded: bool = True


DEFAULT_STAMP = Stamp("/", dimension=Dimension.BOTH)


class Annotations(NamedTuple):
    items: tuple[Item, ...] = ()
    stamps: tuple[Stamp, ...] = ()


def snapshot_item(target: str, component: Component) -> Item:
    return Item(target, component, Dimension.SNAPSHOT, has_constant_content=True, existence=Existence.CONSTANT)


def _item(element: Element) -> Item:
    target, component = element.get("target", "").strip(), Component(element.get("component", Component.ENTITY))
    if len(element) == 0:
        return snapshot_item(target, component)
    given = {name: value for time in reversed(element) for name, value in time.attrib.items()}
    dimension = Dimension.BOTH if len(element) > 1 else Dimension(element[0].tag)
    existence = next((each for each in Existence if each == given.get("existence")), Existence.VARYING)
    return Item(
        target, component, dimension, given.get("kind") == "event", given.get("content") == "constant", existence
    )


def _stamp(element: Element) -> Stamp:
    kind = element[0].attrib if len(element) else {}
    return Stamp(
        element.get("target", "").strip(),
        Component(element.get("component", Component.ENTITY)),
        Dimension(kind.get("timeDimension", Dimension.VALID)),
        kind.get("stampBounds") == "step",
        element.get("dataInclusion") != "referencedVersion",
    )


def read_annotations(data: bytes, file: str, *, is_checked: bool = False) -> Annotations:
    tree = XmlTree(data, file)
    if not is_checked:
        tree.require("ontologyAnnotationSet", "annotation-set.xsd")
    try:
        return Annotations(tuple(map(_item, tree.root.iter("item"))), tuple(map(_stamp, tree.root.iter("stamp"))))
    except ValueError as error:
        raise tree.error(tree.root, str(error)) from None


def _target(each: Item | Stamp) -> str:
    return f"target={attribute(each.target)}" + f' component="{each.component}"' * (each.component != Component.ENTITY)


def write_annotations(annotations: Annotations) -> bytes:
    lines = [DECLARATION, "<ontologyAnnotationSet>", "  <logicalAnnotations>"]
    for item in annotations.items:
        kind, content = "event" if item.is_event else "state", "constant" if item.has_constant_content else "varying"
        times = (
            f'      <{time} kind="{kind}" content="{content}" existence="{item.existence}"/>'
            for time in item.dimension.times
        )
        lines += [f"    <item {_target(item)}>", *times, "    </item>"]
    lines += ["  </logicalAnnotations>", "  <physicalAnnotations>"]
    for stamp in annotations.stamps:
        bounds = "step" if stamp.is_step else "extent"
        lines += [
            f'    <stamp {_target(stamp)} dataInclusion="{"expanded" if stamp.is_expanded else "referenced"}Version">',
            f'      <stampkind timeDimension="{stamp.dimension}" stampBounds="{bounds}"/>',
            "    </stamp>",
        ]
    return "\n".join([*lines, "  </physicalAnnotations>", "</ontologyAnnotationSet>", ""]).encode()

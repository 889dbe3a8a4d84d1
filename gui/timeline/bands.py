"""Paints the named versions as bands along the timeline. Those that are too narrow for their names share one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from ..theme import theme
from .handles import Handle
from .stretches import stretches, with_gap

_PADDING = 5


class Band(NamedTuple):
    name: str
    area: QRectF


class BandLabel(NamedTuple):
    text: str
    area: QRectF
    # The bands that it names.
    bands: list[Band]


def paint_bands(
    painter: QPainter, names: Sequence[str], pixel_of: Callable[[int], float], strip: QRectF, handles: Sequence[Handle]
) -> None:
    bands = [Band(name, area) for name, area in stretches(names, pixel_of, strip) if name]
    for _, area in bands:
        painter.fillRect(with_gap(area, 2), theme["raised"])
        painter.fillRect(QRectF(area.left(), area.top(), 1, area.height()), theme["faint"])
    painter.setPen(theme["muted"])
    for label in band_labels(bands, QFontMetricsF(painter.font()).horizontalAdvance, handles):
        if len(label.bands) > 1:
            # The lines between its bands would strike through it.
            painter.fillRect(label.area.adjusted(-2, 0, 2, -3), theme["raised"])
        painter.drawText(label.area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, label.text)


def band_labels(bands: list[Band], measure: Callable[[str], float], handles: Sequence[Handle]) -> list[BandLabel]:
    """Names every band that no flag hides: alone if it has room, or else with as few neighbours as make room."""
    flags = sorted((handle.flag for handle in handles), key=QRectF.left)
    # A name never reaches across a flag, so the stretches between the flags are named one by one.
    between_flags = defaultdict(list)
    for band in bands:
        needed = measure(band.name) + 2 * _PADDING
        parts = _uncovered(band.area, flags)
        if not parts:
            continue
        best = max(parts, key=lambda number: min(parts[number].width(), needed))
        is_on_flag = any(handle.text.endswith(band.name) for handle in handles)
        if parts[best].width() >= needed or not is_on_flag:
            between_flags[best].append(Band(band.name, parts[best]))
    labels = []
    for neighbours in between_flags.values():
        labels += _labels_in_row(neighbours, measure)
    if between_flags and not labels:
        return _label_in_front(bands, measure, flags)
    return labels


def _uncovered(area: QRectF, flags: list[QRectF]) -> dict[int, QRectF]:
    """Returns the parts of an area that can be seen, by how many flags lie to their left."""
    lefts = [area.left(), *(flag.right() for flag in flags)]
    rights = [*(flag.left() for flag in flags), area.right()]
    parts = {}
    for number, (left, right) in enumerate(zip(lefts, rights, strict=True)):
        start, end = max(left, area.left()), min(right, area.right())
        if start < end:
            parts[number] = QRectF(start, area.top(), end - start, area.height())
    return parts


def _labels_in_row(bands: list[Band], measure: Callable[[str], float]) -> list[BandLabel]:
    labels = []
    crowd: list[Band] = []
    for band in bands:
        crowd = [*crowd, band]
        if label := _label(crowd, measure):
            labels.append(label)
            crowd = []
    # The last ones have no more room to their right, so they join those before them.
    kept = list(labels)
    while crowd and kept:
        crowd = kept.pop().bands + crowd
        if label := _label(crowd, measure):
            return [*kept, label]
    return labels


def _text(bands: list[Band]) -> str:
    if len(bands) == 1:
        return bands[0].name
    if len(bands) == 2:
        return f"{bands[0].name}, {bands[1].name}"
    return f"{bands[0].name} … {bands[-1].name}"


def _label(bands: list[Band], measure: Callable[[str], float]) -> BandLabel | None:
    """Returns the label at the start of some bands, if it fits into them."""
    text = _text(bands)
    first = bands[0].area
    area = QRectF(first.left() + _PADDING, first.top(), measure(text), first.height())
    if area.right() > bands[-1].area.right() - _PADDING:
        return None
    return BandLabel(text, area, bands)


def _label_in_front(bands: list[Band], measure: Callable[[str], float], flags: list[QRectF]) -> list[BandLabel]:
    """Names bands that all lie at the very end, in the empty room before them."""
    text = f"{_text(bands)} ›"
    area = QRectF(bands[0].area)
    area.setWidth(measure(text))
    area.moveRight(bands[0].area.left() - _PADDING)
    for flag in reversed(flags):
        if area.intersects(flag):
            area.moveRight(flag.left() - _PADDING)
    return [BandLabel(text, area, bands)]

"""Paints the named versions as bands along the timeline. Those that are too narrow for their names share one."""

from __future__ import annotations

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
    """Names every band: alone if it has room, and otherwise together with as few neighbours as make room."""
    flags = sorted((handle.flag for handle in handles), key=QRectF.left)
    labels = []
    crowd: list[Band] = []
    for band in bands:
        label = _label([*crowd, band], measure, flags)
        if label:
            labels.append(label)
            crowd = []
        elif crowd or not any(handle.text.endswith(band.name) for handle in handles):
            crowd.append(band)
    # The last ones have no more room to their right, so they join those before them.
    fitted = list(labels)
    while crowd and labels:
        crowd = labels.pop().bands + crowd
        if label := _label(crowd, measure, flags):
            return [*labels, label]
    if crowd and not fitted:
        return _label_in_front(crowd, measure, flags)
    return fitted


def _text(bands: list[Band]) -> str:
    if len(bands) == 1:
        return bands[0].name
    if len(bands) == 2:
        return f"{bands[0].name}, {bands[1].name}"
    return f"{bands[0].name} … {bands[-1].name}"


def _label(bands: list[Band], measure: Callable[[str], float], flags: list[QRectF]) -> BandLabel | None:
    """Returns the label at the start of some bands, moved right to clear the flags, if it fits into them."""
    text = _text(bands)
    first = bands[0].area
    area = QRectF(first.left() + _PADDING, first.top(), measure(text), first.height())
    for flag in flags:
        if area.intersects(flag):
            area.moveLeft(flag.right() + _PADDING)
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

from datetime import UTC, datetime, timedelta
from itertools import pairwise

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ontotrail.gui.timeline.scale import Scale
from support.user import LEFT, PLAIN


def point(plot, name):
    return QPoint(round(plot.pixel_of([stop.name for stop in plot.stops].index(name))), 50)


def test_dragging_updates_the_table_before_the_button_is_released(demo):
    plot = demo.page.timeline.plot
    QTest.mousePress(plot.viewport(), LEFT, PLAIN, point(plot, "v2.0"))
    QTest.mouseMove(plot.viewport(), point(plot, "v1.1"))
    demo.settle()
    assert demo.shown() == ("v1.0", "v1.1")
    assert ("potato", "label", "potatoe @en", "potato @en") in demo.rows()
    QTest.mouseRelease(plot.viewport(), LEFT, PLAIN, point(plot, "v1.1"))


def test_the_from_handle_stays_where_it_is_dragged(demo):
    plot = demo.page.timeline.plot
    flag, target = QPoint(point(plot, "v1.7").x() - 10, 10), point(plot, "v0.3") - QPoint(10, 0)
    QTest.mousePress(plot.viewport(), LEFT, PLAIN, flag)
    QTest.mouseMove(plot.viewport(), target)
    QTest.mouseRelease(plot.viewport(), LEFT, PLAIN, target)
    demo.click_at(plot, point(plot, "v1.4"))
    assert demo.shown() == ("v0.3", "v1.4")
    demo.menu("Keep From where it is")
    assert demo.shown() == ("v1.3", "v1.4")


def test_keys_play_and_back(demo):
    timeline = demo.page.timeline
    demo.page.navigation.record()
    demo.press(timeline, Qt.Key.Key_Home)
    assert demo.shown() == (None, "v0.1")
    demo.menu("Back")
    for expected in (("v1.7", "hand-tools"), ("v1.6", "v1.7")):
        demo.press(timeline, Qt.Key.Key_Left)
        assert demo.shown() == expected
    demo.press(timeline, Qt.Key.Key_Left, Qt.KeyboardModifier.ShiftModifier)
    demo.press(timeline, Qt.Key.Key_Space)
    demo.until(lambda: not timeline.player.isActive())
    assert demo.shown() == ("v1.5", "v2.0")


def test_zoom_spreads_the_versions_and_follows_the_handle(demo):
    plot = demo.page.timeline.plot
    gap = plot.pixel_of(1) - plot.pixel_of(0)
    demo.press(demo.page.timeline, Qt.Key.Key_Plus)
    assert plot.pixel_of(1) - plot.pixel_of(0) > gap * 1.5
    assert plot.pixel_of(0) < 0
    demo.press(demo.page.timeline, Qt.Key.Key_Home)
    assert 0 < plot.pixel_of(0) < plot.width()


def test_a_thousand_versions_with_many_on_one_day_can_each_be_reached():
    start = datetime(2015, 1, 1, tzinfo=UTC)
    dates = sorted([start + timedelta(days=5 * n) for n in range(700)] + [start + timedelta(days=1001)] * 300)
    scale = Scale(dates, by_date=True)
    assert min(b - a for a, b in pairwise(scale.positions)) > 0.29
    assert [scale.nearest(x) for x in scale.positions] == list(range(1000))
    for x, year in scale.ticks(0, 999, 12):
        assert dates[scale.nearest(x) + 1].year == int(year)

import pytest

from ontotrail.core.blocks import limits


@pytest.fixture
def no_limits(monkeypatch):
    """Has even the smallest documents read by blocks, however much of them changed."""
    monkeypatch.setattr(limits, "SMALLEST_BYTES", 0)
    monkeypatch.setattr(limits, "SMALLEST_SAVED_BYTES", 0)
    monkeypatch.setattr("ontotrail.core.syntax.read.FINDINGS_FROM_BYTES", 0)
    monkeypatch.setattr("ontotrail.core.store.index._STATEMENTS_PER_LOOKUP", 1)
    monkeypatch.setattr(limits, "LARGEST_SHARE", 100)
    monkeypatch.setattr(limits, "ANCHOR_BYTES", 200)
    monkeypatch.setattr(limits, "COUNTED_BYTES", 0)
    monkeypatch.setattr("ontotrail.core.syntax.search._PIECE_BYTES", 60)
    monkeypatch.setattr("ontotrail.core.blocks.owl._LONG_BYTES", 0)

"""What τOWL does around a save. `core/hooks.py` names these functions."""

from ..history.save import SaveEvent
from .constants import refuse_constant
from .propagation import Propagation


def refuse_changes_to_constants(event: SaveEvent) -> None:
    store = event.transaction.store
    if event.parent:
        refuse_constant(store, event.model, store.snapshot(event.parent), store.snapshot(event.version))


def propagate_to_instances(event: SaveEvent) -> None:
    if event.consent is None:
        return
    propagation = Propagation(event.transaction, event.consent)
    propagation(event.version)
    event.carried.extend(propagation.carried)

"""Whole histories for the tests of time."""

from datetime import UTC, datetime, timedelta
from itertools import count

from hypothesis import strategies as st

from ontotrail.core.examples.create import create_example
from ontotrail.core.history.details import Details
from ontotrail.core.history.save import save
from ontotrail.core.store.store import Store
from ontotrail.core.syntax.read import read
from support import document

_MODELS = count()
NAMES = st.sampled_from([":a", ":b", ":c"])
FACTS = st.lists(st.builds("{} {} {} .".format, NAMES, st.sampled_from([":p", ":q"]), NAMES), max_size=6).map(" ".join)


def day(number):
    return datetime(2020, 1, 1, tzinfo=UTC) + timedelta(number)


def histories(contents, most=6):
    """Each save is its Turtle, the day from which it holds, and whether it has a label."""
    return st.lists(st.tuples(contents, st.integers(0, 8), st.booleans()), min_size=1, max_size=most)


def saved(store, steps):
    """Each call makes a model of its own, so that one repository serves every example of a property."""
    model = store.catalogue.create_model(f"m{next(_MODELS)}")
    with store.database.writing():
        for position, (turtle, start, is_named) in enumerate(steps):
            details = Details(label=f"v{position}" if is_named else None, valid_from=day(start))
            save(store, model, document(turtle), "zoo.ttl", read(document(turtle), "zoo.ttl"), details)
    return store.graph(model)


def zip_code(folder):
    return Store.open(create_example("zip-code", folder))

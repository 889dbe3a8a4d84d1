"""The facts of numbered statements, in the rows that a statement index stores."""

from collections import defaultdict

from . import facts
from .types import StatementText, split_terms

# The facts of this role are runs of statement numbers about one entity. The value is the run's length.
SUBJECT = "subject"

# A statement's number, the entity that the fact is about, and its value.
FactRow = tuple[int, str, str]


def fact_rows(first: int, texts: list[StatementText]) -> dict[str, list[FactRow]]:
    """Returns, by role, the facts of sorted statements that are numbered from `first`."""
    rows: dict[str, list[FactRow]] = defaultdict(list)
    runs = rows[SUBJECT]
    run_subject, run_start = "", first
    for number, text in enumerate(texts, first):
        # Every statement of a saved file passes here, so this splits the text itself.
        subject = predicate = ""
        if text[0] == "<":
            subject, predicate, _ = split_terms(text, " ", 2)
        if not subject or predicate in facts.TWO_ENDED:
            subject, *others = facts.subjects(text)
            for other in others:
                runs.append((number, other, "1"))
        if subject != run_subject:
            if run_subject:
                runs.append((run_start, run_subject, str(number - run_start)))
            run_subject, run_start = subject, number
        if predicate in facts.FACT_PREDICATES:
            for role, entity, value in facts.facts(text):
                rows[role].append((number, entity, value))
    if run_subject:
        runs.append((run_start, run_subject, str(first + len(texts) - run_start)))
    return rows

"""The merge view works without the merge, so what it shows and offers is held against the merge here."""

import pickle

import pytest
from merge_generator.cases import make_case
from merge_generator.ontologies import OWN

from ontotrail.core.merge.conflicts import Choice, Take
from ontotrail.core.merge.files import FileMerge
from ontotrail.core.merge.overview import overview
from ontotrail.core.merge.rows import Row, Sides, aligned
from support import statements, term


def one(turtle):
    (statement,) = statements(turtle)
    return statement


def test_a_statement_stands_beside_what_each_side_made_of_it():
    old, ours, theirs = (one(f':Pig rdfs:label "{label}" .') for label in ("pig", "hog", "swine"))
    our_note, their_note = (one(f':Pig rdfs:comment "{note}" .') for note in ("Oinks.", "Grunts."))
    parent = one(":Pig rdfs:subClassOf :Animal .")
    sides = Sides(frozenset({old, parent}), frozenset({ours, our_note}), frozenset({theirs, their_note, parent}))
    pig = term("Pig")
    assert aligned(sides, pig) == {
        pig: [Row(pig, old, ours, theirs), Row(pig, parent, None, parent), Row(pig, None, our_note, their_note)]
    }


def check_rows(sheet, glossary):
    rows = []
    for own in aligned(sheet.at_stake, sheet.entity).values():
        rows += own
    for position, side in enumerate(sheet.at_stake):
        assert sorted(filter(None, (row.statements[position] for row in rows))) == sorted(side)
    assert all(glossary.rendered(row)[0] for row in rows)


def check_answers(merge, sheet):
    assert len({answer.label for answer in sheet.answers}) == len(sheet.answers) > 0
    for answer in sheet.answers:
        if answer.offered or not answer.prompt:
            choice = Choice(answer.take)
            merge.result({sheet.id: choice})
            after = overview(merge, {sheet.id: choice})
            (settled,) = [each for each in after.conflicts if each.id == sheet.id]
            after.glossary.write(settled.statements_after(choice), settled.axioms)
    merge.follow_answers({})


def check_ticks_and_edits(merge, conflict, sheet, glossary):
    kept = frozenset()
    for statement in sorted(frozenset().union(*sheet.at_stake))[:12]:
        kept = sheet.toggled(kept, statement)
        assert statement in kept
        for choice in (sheet.choice_of(kept), glossary.write(kept, sheet.axioms)):
            assert merge.chosen_statements(conflict, choice) == kept
    assert sheet.statements_after(sheet.choice_of(kept)) == kept


def check_case(case, folder):
    merge = FileMerge(tuple(case.write(folder))).merge
    shown = pickle.loads(pickle.dumps(overview(merge, {})))
    for sheet in shown.settled:
        check_rows(sheet, shown.glossary)
        shown.glossary.write(sheet.outcomes[Choice(Take.BOTH)], sheet.axioms)
    for conflict, sheet in zip(merge.conflicts, shown.conflicts, strict=True):
        check_rows(sheet, shown.glossary)
        check_answers(merge, sheet)
        if sheet.can_tick:
            check_ticks_and_edits(merge, conflict, sheet, shown.glossary)


@pytest.mark.parametrize("seed", range(10))
def test_the_merge_accepts_whatever_is_offered_and_reads_it_alike(seed, tmp_path):
    check_case(make_case(seed, OWN, None), tmp_path)

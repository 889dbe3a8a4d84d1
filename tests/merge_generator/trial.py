"""Runs one case through a merger, and shrinks a case that goes wrong."""

import traceback
from dataclasses import dataclass, field
from pathlib import Path

from ontotrail.core import merge_files

from . import facts as f
from .judge import RENAME_QUESTION, Fault, judges_for
from .reader import read_facts

MOST_ROUNDS = 6


@dataclass
class Verdict:
    conflicts: tuple = ()
    needless: list = field(default_factory=list)
    has_contradiction: bool = False
    # The faults of the merge as it comes, and those after taking ours, or theirs, in every conflict.
    silent: list[Fault] = field(default_factory=list)
    settled: list[Fault] = field(default_factory=list)
    crashes: list[Fault] = field(default_factory=list)

    @property
    def faults(self):
        return self.crashes + self.silent + self.settled

    def kinds(self):
        """Returns the kinds of what went wrong, the gravest first."""
        kinds = [fault.kind for fault in self.faults]
        return kinds + [f"needless {conflict.kind}" for conflict in self.needless]


def try_case(case, folder, merge=merge_files, with_choices=True):
    """`merge` is called as `merge_files` is. The files of the case and the results are left in `folder`."""
    paths = case.write(folder)
    ours, theirs = case.editors()
    judges = judges_for(ours, theirs)
    verdict = Verdict()
    try:
        _judge_open_merge(verdict, judges, paths, merge)
        if not verdict.silent:
            _judge_answers(verdict, judges, paths, merge)
        if with_choices and verdict.conflicts and not verdict.silent:
            _judge_choice(verdict, "ours", judges, paths, merge)
            _judge_choice(verdict, "theirs", judges_for(theirs, ours), paths, merge)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        kind = f"crash ({type(error).__name__} in {Path(place.filename).name}, {place.name})"
        verdict.crashes.append(Fault(kind, str(error)[:300]))
    return verdict


def _read_result(merged, name, paths):
    path = paths[0].with_stem(name)
    path.write_bytes(merged.document)
    return read_facts(path)


def _judge_open_merge(verdict, judges, paths, merge):
    merged = merge(*paths)
    result = _read_result(merged, "result", paths)
    verdict.conflicts = merged.conflicts
    verdict.needless = judges[0].needless(merged.conflicts)
    verdict.has_contradiction = bool(judges[0].meant.contradictions)
    verdict.silent = min((judge.open_faults(result, merged.conflicts) for judge in judges), key=len)


def _judge_answers(verdict, judges, paths, merge):
    """Answers each question about a rename truthfully. From then on, the question excuses nothing."""
    answers = {}
    conflicts = verdict.conflicts
    for _ in range(MOST_ROUNDS):
        questions = [conflict for conflict in conflicts if conflict.kind == RENAME_QUESTION]
        if not questions:
            break
        answers.update({question.id: judges[0].true_answer(question) for question in questions})
        merged = merge(*paths, choices=answers)
        conflicts = merged.conflicts
    if answers:
        result = _read_result(merged, "answered", paths)
        for fault in min((judge.open_faults(result, conflicts) for judge in judges), key=len):
            verdict.silent.append(Fault(f"after true answers: {fault.kind}", fault.detail))


def _judge_choice(verdict, side, judges, paths, merge):
    conflicts = list(verdict.conflicts)
    # A choice may bring up a further conflict.
    for _ in range(MOST_ROUNDS):
        merged = merge(*paths, choices={conflict.id: side for conflict in conflicts})
        if not merged.conflicts:
            break
        conflicts += merged.conflicts
    else:
        verdict.settled.append(Fault(f"taking {side}: never settled", merged.conflicts[0].summary))
        return
    result = _read_result(merged, f"taking-{side}", paths)
    for fault in min((judge.settled_faults(result, conflicts) for judge in judges), key=len):
        verdict.settled.append(Fault(f"taking {side}: {fault.kind}", fault.detail))


def shrink(case, kind, folder):
    """Drops edits, things and facts for as long as the case goes wrong in the same way."""
    for smaller_cases in (_without_an_edit, _without_a_thing, _without_a_fact, _without_an_edit):
        position = 0
        while position < len(candidates := smaller_cases(case)):
            if kind in try_case(candidates[position], folder).kinds():
                case = candidates[position]
            else:
                position += 1
    return case


def _without_an_edit(case):
    cases = []
    for side in ("our_edits", "their_edits"):
        edits = getattr(case, side)
        for number in range(len(edits)):
            cases.append(case._replace(**{side: edits[:number] + edits[number + 1 :]}))
    return cases


def _without(case, unwanted):
    return case._replace(base={fact: notes for fact, notes in case.base.items() if fact not in unwanted})


def _without_a_thing(case):
    things = sorted(f.kinds_in(case.base))
    cases = []
    if len(things) > 3:
        for thing in things:
            cases.append(_without(case, {fact for fact in case.base if thing in f.things_in(fact)}))
    return cases


def _without_a_fact(case):
    """Labels stay, since they are the evidence for renames."""
    facts = [fact for fact in case.base if not f.is_declaration(fact) and fact.predicate != f.LABEL]
    return [_without(case, {fact}) for fact in facts]

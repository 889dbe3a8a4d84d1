"""Edits of the axioms and annotations around a thing. Each takes an editor, a thing and dice."""

from itertools import combinations

from . import facts as f
from .editor import CannotEditError, Change
from .facts import Fact, Note, Text, expression
from .ontologies import takes_xrefs


def _another(editor, kind, dice, *excluded):
    return dice.pick(thing for thing in editor.live_things(kind) if thing not in excluded)


def _axioms_around(editor, thing):
    return [fact for fact in editor.mentioning(thing) if f.is_logical(fact) and fact in editor.base]


def _texts_of(editor, thing, *predicates):
    return [fact for fact in editor.about(thing, *predicates) if fact in editor.base]


def move(editor, thing, dice):
    """Gives an axiom another parent, domain, range or filler."""
    axioms = _axioms_around(editor, thing)
    fact = dice.pick(fact for fact in axioms if _target_of(fact.value) in editor.iris)
    old = _target_of(fact.value)
    new = _another(editor, editor.kind(old), dice, old, fact.subject)
    editor.replace(fact, [fact._replace(value=f.renamed(fact.value, {old: new}))], Change.MOVED)


def _target_of(value):
    if f.has_operator(value, f.SOME, f.ONLY):
        return value.operands[1]
    return value


def remove_axiom(editor, thing, dice):
    editor.remove(dice.pick(_axioms_around(editor, thing)))


def new_use(editor, thing, dice):
    makers = {
        f.CLASS: _use_of_class,
        f.OBJECT_PROPERTY: _use_of_object_property,
        f.DATA_PROPERTY: _use_of_data_property,
        f.INDIVIDUAL: _use_of_individual,
    }
    editor.add(makers[editor.kind(thing)](editor, thing, dice))


def _use_of_class(editor, thing, dice):
    other = _another(editor, f.CLASS, dice, thing)
    form = dice.pick(["child", "parent", "filler", "restriction", "disjoint", "definition", "union", "cardinality"])
    if form == "child":
        return Fact(other, f.SUBCLASS, thing)
    if form == "parent":
        return Fact(thing, f.SUBCLASS, other)
    if form == "disjoint":
        return Fact("", f.DISJOINT, expression(f.MEMBERS, [thing, other]))
    if form == "union":
        return Fact(thing, f.EQUIVALENT, expression(f.OR, [other, _another(editor, f.CLASS, dice, thing, other)]))
    relation = _another(editor, f.OBJECT_PROPERTY, dice)
    if form == "filler":
        return Fact(other, f.SUBCLASS, expression(f.SOME, [relation, thing]))
    if form == "cardinality":
        return Fact(thing, f.SUBCLASS, expression(f.EXACTLY, [relation, f.cardinality(1 + dice.number(4))]))
    restriction = expression(f.SOME, [relation, other])
    if form == "restriction":
        return Fact(thing, f.SUBCLASS, restriction)
    return Fact(thing, f.EQUIVALENT, expression(f.AND, [_another(editor, f.CLASS, dice, thing), restriction]))


def _use_of_object_property(editor, thing, dice):
    form = dice.pick(["transitive", "inverse", "parent", "chain", "restriction", f.DOMAIN, f.RANGE])
    if form == "transitive":
        return Fact(thing, f.TYPE, f.TRANSITIVE)
    if form in (f.DOMAIN, f.RANGE):
        return Fact(thing, form, _another(editor, f.CLASS, dice))
    if form == "restriction":
        restriction = expression(f.SOME, [thing, _another(editor, f.CLASS, dice)])
        return Fact(_another(editor, f.CLASS, dice), f.SUBCLASS, restriction)
    other = _another(editor, f.OBJECT_PROPERTY, dice, thing)
    if form == "inverse":
        return Fact("", f.INVERSE, expression(f.MEMBERS, [thing, other]))
    if form == "chain":
        return Fact(thing, f.CHAIN, expression(f.SEQUENCE, [thing, other]))
    return Fact(thing, f.SUBPROPERTY, other)


def _use_of_data_property(_editor, thing, dice):
    return Fact(thing, f.RANGE, f.XSD + dice.pick(["string", "integer", "boolean"]))


def _use_of_individual(editor, thing, dice):
    return Fact(thing, f.TYPE, _another(editor, f.CLASS, dice))


def edit_list(editor, thing, dice):
    """Adds, drops or swaps a member of a union, an intersection, a disjointness or a chain."""
    axioms = [fact for fact in _axioms_around(editor, thing) if fact.predicate != f.INVERSE]
    fact = dice.pick(fact for fact in axioms if f.has_operator(fact.value, *f.UNORDERED, f.SEQUENCE))
    members = list(fact.value.operands)
    if fact.predicate == f.CHAIN:
        members[dice.number(len(members))] = _another(editor, f.OBJECT_PROPERTY, dice)
    else:
        action = dice.pick(["add", "add again", "drop", "swap"])
        if action in ("drop", "swap"):
            members.remove(dice.pick(members))
        if action != "drop":
            members.append(_another(editor, f.CLASS, dice, fact.subject, *fact.value.operands))
    if len(members) < 2:
        raise CannotEditError
    editor.replace(fact, [fact._replace(value=expression(fact.value.operator, members))], Change.LIST_EDITED)


def rewrite(editor, thing, dice):
    """Says an axiom, or more than it, in another form."""
    fact = dice.pick(fact for fact in _axioms_around(editor, thing) if _other_forms(fact))
    editor.replace(fact, dice.pick(_other_forms(fact)), Change.REWRITTEN)


def _other_forms(fact):
    subject, predicate, value = fact
    forms = []
    if predicate == f.DISJOINT and len(value.operands) == 2:
        first, second = value.operands
        forms.append([Fact(first, f.SUBCLASS, expression(f.NOT, [second]))])
    elif predicate == f.DISJOINT and len(value.operands) <= 4:
        forms.append([Fact("", predicate, expression(f.MEMBERS, pair)) for pair in combinations(value.operands, 2)])
    elif predicate == f.SUBCLASS and isinstance(value, f.Expression):
        forms.append([Fact(subject, f.EQUIVALENT, value)])
    elif predicate == f.EQUIVALENT:
        forms.append([Fact(subject, f.SUBCLASS, value)])
    if predicate in (f.SUBCLASS, f.EQUIVALENT) and f.has_operator(value, f.AND):
        forms.append([Fact(subject, f.SUBCLASS, operand) for operand in value.operands])
    return forms


def fold_into_definition(editor, thing, dice):
    """Makes one logical definition of two superclasses."""
    parents = [fact for fact in editor.about(thing, f.SUBCLASS) if fact in editor.base and not editor.facts[fact]]
    first = dice.pick(parents)
    second = dice.pick(fact for fact in parents if fact != first)
    definition = Fact(thing, f.EQUIVALENT, expression(f.AND, [first.value, second.value]))
    editor.add(definition)
    for fact in (first, second):
        del editor.facts[fact]
        editor.record(fact, [definition], Change.REWRITTEN)


def relabel(editor, thing, dice):
    label = dice.pick(_texts_of(editor, thing, *f.LABELS))
    text = dice.word() if dice.chance(50) else f"{label.value.text} {dice.word()}"
    editor.replace(label, [label._replace(value=label.value._replace(text=text))], Change.REWORDED)


def reword(editor, thing, dice):
    """Changes one line of a definition or a comment."""
    fact = dice.pick(_texts_of(editor, thing, *f.DEFINITIONS, f.COMMENT))
    lines = fact.value.text.split("\n")
    number = dice.pick(number for number, line in enumerate(lines) if line.strip())
    lines[number] += f" Also {dice.word()}."
    editor.replace(fact, [fact._replace(value=fact.value._replace(text="\n".join(lines)))], Change.REWORDED)


def add_text(editor, thing, dice):
    predicate = dice.pick([f.LABEL, f.DEFINITION, f.COMMENT, *f.SYNONYMS])
    if predicate in f.SYNONYMS and dice.chance(50):
        # The other editor may well think of the same synonym.
        editor.add(Fact(thing, predicate, Text(f"common {f.describe(thing)}")))
    elif predicate == f.LABEL and not editor.is_obo:
        editor.add(Fact(thing, predicate, Text(dice.word(), dice.pick(["fr", "nl"]))))
    else:
        editor.add(Fact(thing, predicate, editor.text(f"{dice.word()} {dice.word()}")))


def remove_text(editor, thing, dice):
    editor.remove(dice.pick(_texts_of(editor, thing, *f.DEFINITIONS, *f.SYNONYMS, f.COMMENT, f.XREF)))


def annotate_axiom(editor, thing, dice):
    """Adds a source or a remark to an axiom, or takes one away."""
    own_facts = [fact for fact in editor.mentioning(thing) if fact in editor.base]
    fact = dice.pick(fact for fact in own_facts if takes_xrefs(fact) or _takes_remarks(fact))
    notes = editor.facts[fact]
    if notes and dice.chance(30):
        editor.facts[fact] = notes - {dice.pick(notes)}
    elif takes_xrefs(fact):
        editor.facts[fact] = notes | {Note(f.XREF, Text(f"PMID:{dice.number(10**7)}"))}
    else:
        editor.facts[fact] = notes | {Note(f.COMMENT, Text(f"seen by {dice.word()}"))}


def _takes_remarks(fact):
    return fact.predicate == f.SUBCLASS

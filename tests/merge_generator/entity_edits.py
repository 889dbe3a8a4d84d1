"""Edits that create, rename, retire or delete a thing. Each takes an editor, a thing and dice."""

from . import facts as f
from .editor import CannotEditError, Change
from .facts import Fact

PARENT_PREDICATES = {f.CLASS: f.SUBCLASS, f.OBJECT_PROPERTY: f.SUBPROPERTY, f.DATA_PROPERTY: f.SUBPROPERTY}
NEXT_NAMES = ("Seedling", "Sapling", "Graft", "Cutting", "Runner", "Sucker")


def _fresh_iri(editor, dice):
    if editor.is_numbered:
        return f"{editor.namespace}{8_000_000 + dice.number(900_000)}"
    return editor.namespace + dice.word().title()


def _next_iri(editor):
    """Returns the IRI that the other editor is likely to take too."""
    for number, name in enumerate(NEXT_NAMES):
        iri = editor.namespace + (str(9_000_001 + number) if editor.is_numbered else name)
        if iri not in editor.iris.values():
            return iri
    raise CannotEditError


def _create(editor, iri, kind, dice):
    """Two editors create the same thing only if they do so with the same dice."""
    thing = f"{iri}~{dice.seed}"
    editor.iris[thing] = iri
    editor.add(Fact(thing, f.TYPE, kind))
    return thing


def _describe(editor, thing, dice):
    editor.add(Fact(thing, f.LABEL, editor.text(dice.word())))
    if dice.chance(50):
        editor.add(Fact(thing, f.DEFINITION, editor.text(f"A {dice.word()} that is {dice.word()}.")))


def _put_under(editor, thing, parent):
    editor.add(Fact(thing, PARENT_PREDICATES.get(editor.kind(parent), f.TYPE), parent))


def new_term(editor, parent, dice):
    if editor.kind(parent) not in PARENT_PREDICATES:
        raise CannotEditError
    iri = _next_iri(editor) if dice.chance(60) else _fresh_iri(editor, dice)
    thing = _create(editor, iri, editor.kind(parent), dice)
    _put_under(editor, thing, parent)
    if dice.chance(75):
        _describe(editor, thing, dice)
    else:
        # A homonym of the other editor's term, if that has the same IRI.
        editor.add(Fact(thing, f.LABEL, editor.text(f.describe(iri).lower())))
        editor.add(Fact(thing, f.DEFINITION, editor.text(f"The {dice.word()} of a {dice.word()}.")))
    if editor.kind(parent) == f.CLASS and dice.chance(30):
        child = dice.pick(other for other in editor.live_things(f.CLASS) if other not in (thing, parent))
        _put_under(editor, child, thing)


def rename(editor, thing, dice):
    """Changes the IRI and keeps the labels."""
    if editor.iris[thing] != thing:
        raise CannotEditError
    editor.iris[thing] = _next_iri(editor) if dice.chance(10) else _fresh_iri(editor, dice)


def _relabel_wholly(editor, thing, dice):
    for label in sorted(editor.about(thing, *f.LABELS)):
        editor.replace(label, [label._replace(value=label.value._replace(text=dice.word()))], Change.REWORDED)


def rename_and_relabel(editor, thing, dice):
    rename(editor, thing, dice)
    _relabel_wholly(editor, thing, dice)


def rename_and_say_so(editor, thing, dice):
    """Leaves a deprecated entity under the old IRI, which names the new one as its replacement."""
    rename(editor, thing, dice)
    stub = f"{thing}~stub"
    editor.iris[stub] = thing
    editor.add(Fact(stub, f.TYPE, editor.kind(thing)))
    editor.add(Fact(stub, f.DEPRECATED, f.TRUE))
    editor.add(Fact(stub, f.REPLACED_BY, thing))
    editor.stated_renames.add(thing)
    for label in editor.about(thing, f.LABEL):
        editor.add(Fact(stub, f.LABEL, label.value._replace(text=f"obsolete {label.value.text}")))
    if dice.chance(40):
        _relabel_wholly(editor, thing, dice)


def rename_and_reuse_iri(editor, thing, dice):
    if not editor.about(thing, *f.LABELS):
        raise CannotEditError
    rename(editor, thing, dice)
    _describe(editor, _create(editor, thing, editor.kind(thing), dice), dice)


def move_namespace(editor, _thing, dice):
    if editor.new_namespace != editor.namespace:
        raise CannotEditError
    name = dice.pick(["north", "south"])
    if editor.is_numbered:
        editor.new_namespace = f"{f.split_iri(editor.namespace)[0]}{name.upper()}_"
    else:
        editor.new_namespace = f"https://example.org/{name}{editor.namespace[-1]}"


def _drop_use(editor, fact, thing):
    """Takes a thing out of a list that has enough other members, and else removes the fact."""
    if fact.subject != thing and f.has_operator(fact.value, *f.UNORDERED):
        others = [member for member in fact.value.operands if thing not in f.things_in(member)]
        shorter = fact._replace(value=f.expression(fact.value.operator, others))
        if len(others) > 1 and shorter not in editor.facts:
            editor.replace(fact, [shorter], Change.LIST_EDITED)
            return
    editor.remove(fact)


def delete(editor, thing, _dice):
    if editor.iris[thing] != thing:
        raise CannotEditError
    for fact in editor.mentioning(thing):
        _drop_use(editor, fact, thing)
    del editor.iris[thing]


def replace_by_look_alike(editor, thing, dice):
    """Deletes Cat and adds Dog, which has the same axioms and other labels."""
    twin = _create(editor, _fresh_iri(editor, dice), editor.kind(thing), dice)
    takes_over_uses = dice.chance(50)
    keeps_texts = dice.chance(30)
    for fact in sorted(editor.mentioning(thing), key=repr):
        copy = f.renamed(fact, {thing: twin})
        if fact.subject != thing:
            if takes_over_uses:
                is_list = f.has_operator(fact.value, *f.UNORDERED)
                editor.replace(fact, [copy], Change.LIST_EDITED if is_list else Change.MOVED)
        elif fact.predicate in f.LABELS or (fact.predicate in f.DEFINITIONS and not keeps_texts):
            editor.add(copy._replace(value=fact.value._replace(text=dice.word())))
        elif f.is_logical(fact) or (keeps_texts and fact.predicate == f.COMMENT):
            editor.add(copy)
    delete(editor, thing, dice)
    editor.look_alikes[thing] = twin


def _drop_axioms(editor, thing):
    for fact in editor.mentioning(thing):
        if f.is_logical(fact):
            _drop_use(editor, fact, thing)


def deprecate(editor, thing, dice):
    replacements = [other for other in editor.live_things(editor.kind(thing)) if other != thing]
    editor.add(Fact(thing, f.DEPRECATED, f.TRUE))
    if dice.chance(70):
        _drop_axioms(editor, thing)
        for label in editor.about(thing, f.LABEL):
            obsolete = label.value._replace(text=f"obsolete {label.value.text}")
            editor.replace(label, [label._replace(value=obsolete)], Change.REWORDED)
    if dice.chance(60):
        editor.add(Fact(thing, f.REPLACED_BY, dice.pick(replacements)))


def change_kind(editor, thing, _dice):
    new_kinds = {f.CLASS: f.INDIVIDUAL, f.OBJECT_PROPERTY: f.DATA_PROPERTY, f.DATA_PROPERTY: f.OBJECT_PROPERTY}
    kind = editor.kind(thing)
    if kind not in new_kinds or editor.is_obo:
        raise CannotEditError
    _drop_axioms(editor, thing)
    editor.replace(Fact(thing, f.TYPE, kind), [Fact(thing, f.TYPE, new_kinds[kind])], Change.REWORDED)

"""Makes a merge from a seed: a base, and the edits of two editors."""

from random import Random
from typing import NamedTuple

from . import axiom_edits, entity_edits
from . import facts as f
from .editor import CannotEditError, Dice, Editor
from .ontologies import as_obo, load_ontology
from .writers import SYNTAXES

# How often each edit is tried. Those that seldom find a place are tried more often.
WEIGHTS = {
    entity_edits.new_term: 8,
    entity_edits.rename: 6,
    entity_edits.rename_and_relabel: 3,
    entity_edits.rename_and_say_so: 3,
    entity_edits.rename_and_reuse_iri: 1,
    entity_edits.move_namespace: 2,
    entity_edits.delete: 3,
    entity_edits.replace_by_look_alike: 4,
    entity_edits.deprecate: 4,
    entity_edits.change_kind: 1,
    axiom_edits.move: 9,
    axiom_edits.remove_axiom: 6,
    axiom_edits.new_use: 14,
    axiom_edits.edit_list: 16,
    axiom_edits.rewrite: 8,
    axiom_edits.fold_into_definition: 5,
    axiom_edits.relabel: 5,
    axiom_edits.reword: 7,
    axiom_edits.add_text: 7,
    axiom_edits.remove_text: 4,
    axiom_edits.annotate_axiom: 8,
}
EDITS = {function.__name__: function for function in WEIGHTS}
MOST_EDITS = 4
MOST_TRIES = 60


class Edit(NamedTuple):
    name: str
    thing: str
    seed: int

    def __str__(self):
        return f"{self.name}({f.describe(self.thing)})"


class Case(NamedTuple):
    seed: int
    ontology: str
    syntax: str
    base: f.Facts
    our_edits: tuple[Edit, ...]
    their_edits: tuple[Edit, ...]

    def play(self, edits):
        editor = Editor(self.base, is_obo=self.syntax == "obo")
        for edit in edits:
            editor = _after(editor, edit) or editor
        return editor

    def editors(self):
        return self.play(self.our_edits), self.play(self.their_edits)

    def write(self, folder):
        """Writes the base, ours and theirs, and returns their paths."""
        syntax = SYNTAXES[self.syntax]
        paths = []
        for name, edits in (("base", ()), ("ours", self.our_edits), ("theirs", self.their_edits)):
            editor = self.play(edits)
            path = folder / f"{name}{syntax.suffix}"
            path.write_bytes(syntax.write(editor.written_facts(), editor.new_namespace).encode())
            paths.append(path)
        return paths

    def __str__(self):
        ours = ", ".join(map(str, self.our_edits))
        theirs = ", ".join(map(str, self.their_edits))
        return f"seed {self.seed}, {self.ontology} in {self.syntax}; ours: {ours}; theirs: {theirs}"


def _after(editor, edit):
    """Returns the editor's copy after an edit, or None if the edit has no place in it."""
    if edit.thing not in editor.iris or edit.thing in editor.deprecated_things():
        return None
    changed = editor.copy()
    try:
        EDITS[edit.name](changed, edit.thing, Dice(edit.seed))
    except CannotEditError:
        return None
    return changed if changed.is_sound() else None


def make_case(seed, ontologies, syntax=None):
    """`ontologies` maps names to files. Without `syntax`, the seeds take the five in turn."""
    random = Random(seed)
    syntax = syntax or list(SYNTAXES)[seed % len(SYNTAXES)]
    name = random.choice(sorted(ontologies))
    base = {}
    while len(f.kinds_in(base)) < 3:
        base = load_ontology(ontologies[name]).neighbourhood(random, size=random.randint(6, 12))
        if syntax == "obo":
            base = as_obo(base, name.upper())
    if random.random() < 0.1:
        base = {fact: notes for fact, notes in base.items() if fact.predicate not in f.LABELS}
    case = Case(seed, name, syntax, base, (), ())
    things = sorted(f.kinds_in(base))
    # Both editors work mostly on the same two things.
    targets = things + random.sample(things, 2) * len(things)
    first = _choose_edits(case, random, targets, ())
    second = _choose_edits(case, random, targets, first)
    if random.random() < 0.5:
        first, second = second, first
    return case._replace(our_edits=first, their_edits=second)


def _choose_edits(case, random, targets, other_edits):
    editor = case.play(())
    wanted = random.randint(1, MOST_EDITS)
    edits = []
    for _ in range(MOST_TRIES):
        edit = _random_edit(random, targets, other_edits)
        if changed := _after(editor, edit):
            editor = changed
            edits.append(edit)
        if len(edits) == wanted:
            break
    return tuple(edits)


def _random_edit(random, targets, other_edits):
    (name,) = random.choices(list(EDITS), list(WEIGHTS.values()))
    edit = Edit(name, random.choice(targets), random.getrandbits(32))
    throw = random.random()
    if not other_edits or throw > 0.35:
        return edit
    other = random.choice(other_edits)
    if throw < 0.04:
        return other
    if throw < 0.18:
        return other._replace(seed=edit.seed)
    return edit._replace(thing=other.thing)

"""The forms that add, rename, move, deprecate, merge and delete entities, and edit what is said of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from ontotrail.core.edit.draft import EntityType
from ontotrail.core.edit.notation import Held, wording_of
from ontotrail.core.edit.operations import hierarchy_of, named, suggested_name
from ontotrail.core.edit.script import Step
from ontotrail.core.edit.working_file import Edited
from ontotrail.core.layout.rewrite import AFRESH
from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.axioms import is_declaration
from ontotrail.core.model.facts import Kind
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.model.names import Names, Prefixes
from ontotrail.core.model.renderer import described
from ontotrail.core.model.statement import parse
from ontotrail.core.model.terms import is_literal, literal_parts, local_name
from ontotrail.core.phrases import counted
from ontotrail.core.syntax.owl.functional_text import term_text

from ..actions import Actions
from ..widgets.forms import FormDialog, choice, line
from ..workspace.history import ontology_at
from ..workspace.state import Workspace
from . import jobs
from .fields import NameField
from .script_dialog import ScriptDialog
from .undo import Undoing

_AXIOM_HINT = "Such as  SubClassOf: animal and eats some grass"


class Subject(NamedTuple):
    """The selected entity in the working file."""

    lookup: Lookup
    entity: str
    name: str
    # What to offer as the name of a new entity.
    suggestion: str

    @property
    def given(self) -> str:
        return named(self.entity)


class EditCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page, self._workspace, self._actions = page, workspace, actions
        if workspace.is_temporary:
            return
        self._undoing = Undoing(workspace, actions)
        self._forms = {
            "add_entity": self._add,
            "rename_entity": self._rename,
            "move_entity": self._move,
            "deprecate_entity": self._deprecate,
            "merge_entity": self._merge,
            "delete_entity": self._delete,
            "add_annotation": self._annotate,
            "add_axiom": self._add_axiom,
        }
        actions.handle(**{name: partial(self._prepare, form) for name, form in self._forms.items()})
        actions.handle(run_script=lambda: self._prepare(lambda it: ScriptDialog(page, workspace, actions, it.lookup)))
        workspace.entity_changed.connect(self._enable)
        workspace.notes_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        workspace = self._workspace
        for name in self._forms:
            self._actions[name].setEnabled(
                workspace.can_edit and (name == "add_entity" or workspace.entity is not None)
            )

    def _prepare(self, form: Callable[[Subject], object]) -> None:
        workspace, store, entity = self._workspace, self._workspace.store, self._workspace.entity or ""
        stop, language = workspace.stop(workspace.latest), workspace.naming.language

        def work(_task: object) -> Subject:
            lookup = Lookup(ontology := ontology_at(store, stop))
            # Fills its tables here, off the painting thread.
            lookup.spelling(entity or v.THING)
            return Subject(
                lookup, entity, Names(ontology, language=language)(entity) if entity else "", suggested_name(lookup)
            )

        workspace.runner.read("edit", "Reading the names", work, form)

    def _field(self, it: Subject, hint: str = "", text: str = "", *, is_axiom: bool = False) -> NameField:
        return NameField(self._workspace, it.lookup, hint, text, is_axiom=is_axiom)

    def _form(
        self, title: str, verb: str, fields: Mapping[str, QWidget], step: Callable[[], tuple[str, ...]], note: str = ""
    ) -> FormDialog:
        return FormDialog(self._page, title, verb, fields, lambda dialog: self._run(dialog, title, step()), note)

    def _run(self, dialog: FormDialog, title: str, words: tuple[str, ...]) -> None:
        workspace = self._workspace
        job = jobs.edit, workspace.store.path, workspace.model, [Step(words[0], words[1:])]

        def show(edited: Edited) -> None:
            dialog.finish()
            self._undoing.record(title, edited)
            workspace.show_working_file()
            workspace.select_entity(edited.entity or workspace.entity)
            remark = "" if edited.keeps_layout else f"; {AFRESH}"
            workspace.said.emit(f"Changed {edited.path.name}{remark}. Save a version to keep it, or undo.")

        workspace.change("Editing the file", lambda task: task.in_process(*job), show, dialog.refuse)

    def _add(self, it: Subject) -> None:
        kind = it.lookup.ontology.kind(it.entity) if it.entity else Kind.ONTOLOGY
        has_children = kind not in (Kind.ONTOLOGY, Kind.INDIVIDUAL, Kind.RESOURCE, Kind.DATATYPE)
        types = choice(
            {each.kind.capitalize(): each.value for each in EntityType}, EntityType.of(kind) if has_children else None
        )
        name, label = line("A local name, a prefixed name or an IRI", it.suggestion), line("Optional")
        parent = self._field(it, "Optional", it.lookup.spelling(it.entity) if has_children else "")
        fields = {"&Name": name, "&Label": label, "&Under": parent, "&Type": types}
        self._form(
            "Add an entity",
            "Add",
            fields,
            lambda: ("AddEntity", types.currentData(), name.text().strip(), parent.value, label.text().strip()),
        )

    def _rename(self, it: Subject) -> None:
        short = Prefixes(it.lookup.ontology.prefixes).shorten(it.entity)
        name = line("A local name, a prefixed name or an IRI", short if short[0].isupper() else local_name(it.entity))
        name.selectAll()
        note = "Its IRI changes wherever it is used. Its label stays; edit that in the Entity panel."
        self._form(
            f"Rename {it.name}",
            "Rename",
            {"&New name": name},
            lambda: ("RenameEntity", it.given, name.text().strip()),
            note,
        )

    def _move(self, it: Subject) -> None:
        ontology = it.lookup.ontology
        parents = {
            Names(ontology)(each): named(each)
            for each in sorted(ontology.parents(hierarchy_of(ontology.kind(it.entity)), it.entity))
        }
        old, new = choice({"All its parents": ""} | parents), self._field(it, "Leave it empty for the top")
        fields: dict[str, QWidget] = {"&Under": new, "&Instead of": old} if len(parents) > 1 else {"&Under": new}
        self._form(f"Move {it.name}", "Move", fields, lambda: ("MoveEntity", it.given, old.currentData(), new.value))

    def _deprecate(self, it: Subject) -> None:
        by, note = self._field(it, "Optional"), "It keeps its IRI. The axioms that use it come to use the replacement."
        self._form(
            f"Deprecate {it.name}",
            "Deprecate",
            {"&Replaced by": by},
            lambda: ("DeprecateEntity", it.given, by.value),
            note,
        )

    def _merge(self, it: Subject) -> None:
        into, note = self._field(it), "All that names it comes to name the other, and its label becomes a synonym."
        self._form(f"Merge {it.name}", "Merge", {"&Into": into}, lambda: ("MergeEntities", it.given, into.value), note)

    def _delete(self, it: Subject) -> None:
        own = counted(len(it.lookup.ontology.about(it.entity)), "statement")
        note = f"This takes its {own} out of the working file, with every axiom that uses it. Its children move up."
        self._form(f"Delete {it.name}", "Delete", {}, lambda: ("DeleteEntity", it.given), note)

    def _annotation_fields(
        self, it: Subject, property_: str, value: str
    ) -> tuple[dict[str, QWidget], Callable[[], str]]:
        content, tag, datatype = literal_parts(value)
        name = self._field(it, "Such as rdfs:comment", Prefixes(it.lookup.ontology.prefixes).shorten(property_))
        text, language = QPlainTextEdit(tabChangesFocus=True), line("Optional, such as en", tag)
        text.setPlainText(content)
        text.setFixedHeight(110)

        def words() -> str:
            typed = text.document().toRawText().replace("\u2029", "\n").replace("\\", "\\\\").replace('"', '\\"')
            mark = f"@{language.text().strip()}" if language.text().strip() else f"^^{datatype}" * bool(datatype)
            return f'{name.value} "{typed}"{mark}'

        return {"&Text": text, "&Property": name, "&Language": language}, words

    def _annotate(self, it: Subject) -> None:
        fields, words = self._annotation_fields(it, v.COMMENT if it.lookup.ontology.label(it.entity) else v.LABEL, '""')
        self._form(f"Annotate {it.name}", "Add", fields, lambda: ("AddAnnotationProperty", "", it.given, words()))

    def _add_axiom(self, it: Subject) -> None:
        axiom, note = self._field(it, _AXIOM_HINT, is_axiom=True), "In Manchester syntax. Ctrl+Space completes."
        self._form(
            f"Add an axiom to {it.name}",
            "Add",
            {"&Axiom": axiom},
            lambda: ("AddEntityAxiom", "", it.given, axiom.value),
            note,
        )

    def edit_statement(self, text: str) -> None:
        self._prepare(partial(self._change, text))

    def _change(self, text: str, it: Subject) -> None:
        ontology, (subject, pair, *_), title = it.lookup.ontology, parse(text), f"Edit {it.name}"
        removal = "DropEntityAxiom", "", it.given, Held(text)
        if wording := wording_of(text, it.entity, it.lookup):
            axiom = self._field(it, _AXIOM_HINT, wording, is_axiom=True)
            dialog = self._form(
                title, "Change", {"&Axiom": axiom}, lambda: ("ChangeEntityAxiom", *removal[1:], axiom.value)
            )
        elif subject == it.entity and pair and isinstance(pair.value, str) and not is_declaration(text):
            if is_literal(pair.value):
                fields, words = self._annotation_fields(it, pair.predicate, pair.value)
            else:
                typed = self._field(
                    it,
                    "",
                    " ".join(term_text(each, it.lookup.spelling) for each in (pair.predicate, pair.value)),
                    is_axiom=True,
                )
                fields, words = {"&Annotation": typed}, lambda: typed.value
            dialog = self._form(title, "Change", fields, lambda: ("ChangeAnnotationProperty", *removal[1:], words()))
        else:
            self._form(title, "Remove", {}, lambda: removal, described(ontology, Names(ontology), [text])[0])
            return
        dialog.add_button("Remove", lambda: self._run(dialog, title, removal))

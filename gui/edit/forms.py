"""The forms that add, rename, move, deprecate, merge and delete entities, and edit what is said of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.accessors import triple_of
from ontotrail.core.model.axioms import is_declaration
from ontotrail.core.model.facts import Kind
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.model.names import Names, Prefixes
from ontotrail.core.model.renderer import described
from ontotrail.core.model.terms import is_literal, literal, literal_parts, local_name
from ontotrail.core.model.types import Iri, StatementText, Term
from ontotrail.core.phrases import counted, listed
from ontotrail.core.verbs.edit import (
    EntityType,
    ExactStatement,
    Step,
    annotation_wording,
    axiom_wording,
    hierarchy_of,
    name_of,
    text_annotation_wording,
)

from ..widgets.forms import FormDialog, choice, line
from ..workspace.state import Workspace
from .fields import NameField

_NAME_HINT = "A local name, a prefixed name or an IRI"
_AXIOM_HINT = "Such as  SubClassOf: animal and eats some grass"
_CHILDLESS_KINDS = (Kind.ONTOLOGY, Kind.INDIVIDUAL, Kind.RESOURCE, Kind.DATATYPE)


class Subject(NamedTuple):
    """The selected entity in the working file. If none is selected, its IRI and name are empty."""

    lookup: Lookup
    entity: Iri
    name: str
    # What to offer as the name of a new entity.
    suggestion: str
    # In a folder, the files that can be written, and those that describe the entity.
    files: tuple[str, ...] = ()
    homes: tuple[str, ...] = ()


class _AnnotationFields(NamedTuple):
    fields: dict[str, QWidget]
    # Returns what they hold, in the words that a step takes.
    words: Callable[[], str]


class EntityForms:
    """Opens a form on one entity. `run` is given the open form and the step that the user filled in."""

    def __init__(
        self, page: QWidget, workspace: Workspace, subject: Subject, run: Callable[[FormDialog, Step], None]
    ) -> None:
        self._page = page
        self._workspace = workspace
        self._subject = subject
        self._ontology = subject.lookup.ontology
        self._run = run

    def add(self) -> None:
        subject = self._subject
        kind = self._ontology.kind(subject.entity) if subject.entity else Kind.ONTOLOGY
        parent_name = ""
        chosen_type = None
        if kind not in _CHILDLESS_KINDS:
            parent_name = subject.lookup.spelling(subject.entity)
            chosen_type = EntityType.from_kind(kind)
        name = line(_NAME_HINT, subject.suggestion)
        label = line("Optional")
        parent = self._name_field("Optional", parent_name)
        types = choice({entity_type.kind.capitalize(): entity_type.value for entity_type in EntityType}, chosen_type)
        fields: dict[str, QWidget] = {"&Name": name, "&Label": label, "&Under": parent, "&Type": types}
        file = choice({"That of its parent": ""} | {path: path for path in subject.files})
        if len(subject.files) > 1:
            fields["&File"] = file

        def step() -> Step:
            words = (types.currentData(), name.text().strip(), parent.value, label.text().strip(), file.currentData())
            return Step("AddEntity", words)

        self._open("Add an entity", "Add", fields, step)

    def rename(self) -> None:
        entity = self._subject.entity
        prefixed = Prefixes(self._ontology.prefixes).shorten(entity)
        # An OBO id, such as GO:0005575, is known by its prefixed name.
        name = line(_NAME_HINT, prefixed if prefixed[0].isupper() else local_name(entity))
        name.selectAll()
        self._open(
            title=f"Rename {self._subject.name}",
            verb="Rename",
            fields={"&New name": name},
            step=lambda: self._entity_step("RenameEntity", name.text().strip()),
            note="Its IRI changes wherever it is used. Its label stays; edit that in the Entity panel.",
        )

    def _names(self) -> Names:
        return Names(self._ontology, language=self._workspace.naming.language)

    def move(self) -> None:
        entity = self._subject.entity
        names = self._names()
        parents = self._ontology.parents(hierarchy_of(self._ontology.kind(entity)), entity)
        old = choice({"All its parents": ""} | {names(parent): name_of(parent) for parent in sorted(parents)})
        new = self._name_field("Leave it empty for the top")
        fields: dict[str, QWidget] = {"&Under": new}
        if len(parents) > 1:
            fields["&Instead of"] = old
        self._open(
            title=f"Move {self._subject.name}",
            verb="Move",
            fields=fields,
            step=lambda: self._entity_step("MoveEntity", old.currentData(), new.value),
        )

    def relocate(self) -> None:
        subject = self._subject
        own = subject.homes if len(subject.homes) == 1 else ()
        file = choice({path: path for path in subject.files if path not in own})
        where = f"It is described in {listed(subject.homes)}. " if subject.homes else ""
        self._open(
            title=f"Move {subject.name} to another file",
            verb="Move",
            fields={"&File": file},
            step=lambda: self._entity_step("RelocateEntity", file.currentData() or ""),
            note=f"{where}Its IRI, its parents and its statements stay the same.",
        )

    def deprecate(self) -> None:
        replacement = self._name_field("Optional")
        self._open(
            title=f"Deprecate {self._subject.name}",
            verb="Deprecate",
            fields={"&Replaced by": replacement},
            step=lambda: self._entity_step("DeprecateEntity", replacement.value),
            note="It keeps its IRI. The axioms that use it come to use the replacement.",
        )

    def merge(self) -> None:
        into = self._name_field()
        self._open(
            title=f"Merge {self._subject.name}",
            verb="Merge",
            fields={"&Into": into},
            step=lambda: self._entity_step("MergeEntities", into.value),
            note="All that names it comes to name the other, and its label becomes a synonym.",
        )

    def delete(self) -> None:
        own = counted(len(self._ontology.about(self._subject.entity)), "statement")
        self._open(
            title=f"Delete {self._subject.name}",
            verb="Delete",
            fields={},
            step=lambda: self._entity_step("DeleteEntity"),
            note=f"This takes its {own} out of the working file, with every axiom that uses it. Its children move up.",
        )

    def add_annotation(self) -> None:
        property_ = v.COMMENT if self._ontology.label(self._subject.entity) else v.LABEL
        annotation = self._text_annotation_fields(property_, literal(""))
        self._open(
            title=f"Annotate {self._subject.name}",
            verb="Add",
            fields=annotation.fields,
            step=lambda: self._primitive("AddAnnotationProperty", annotation.words()),
        )

    def add_axiom(self) -> None:
        axiom = self._axiom_field()
        self._open(
            title=f"Add an axiom to {self._subject.name}",
            verb="Add",
            fields={"&Axiom": axiom},
            step=lambda: self._primitive("AddEntityAxiom", axiom.value),
            note="In Manchester syntax. Ctrl+Space completes.",
        )

    def edit_statement(self, statement: StatementText) -> None:
        """Offers a statement to change or remove. One that cannot be typed can only be removed."""
        title = f"Edit {self._subject.name}"
        old = ExactStatement(statement)
        removal = self._primitive("DropEntityAxiom", old)
        if wording := axiom_wording(statement, self._subject.entity, self._subject.lookup):
            axiom = self._axiom_field(wording)
            dialog = self._open(
                title, "Change", {"&Axiom": axiom}, lambda: self._primitive("ChangeEntityAxiom", old, axiom.value)
            )
        elif annotation := self._fields_for_annotation(statement):
            fields, words = annotation
            dialog = self._open(
                title, "Change", fields, lambda: self._primitive("ChangeAnnotationProperty", old, words())
            )
        else:
            note = described(self._ontology, self._names(), [statement])[0]
            self._open(title, "Remove", {}, lambda: removal, note)
            return
        dialog.add_button("Remove", lambda: self._run(dialog, removal))

    def _fields_for_annotation(self, statement: StatementText) -> _AnnotationFields | None:
        triple = triple_of(statement)
        if triple is None or is_declaration(statement):
            return None
        subject, property_, value = triple
        if subject != self._subject.entity or value is None:
            return None
        if is_literal(value):
            return self._text_annotation_fields(property_, value)
        wording = annotation_wording(property_, value, self._subject.lookup)
        field = NameField(self._workspace, self._subject.lookup, text=wording, is_axiom=True)
        return _AnnotationFields({"&Annotation": field}, lambda: field.value)

    def _text_annotation_fields(self, property_: Iri, value: Term) -> _AnnotationFields:
        parts = literal_parts(value)
        name = self._name_field("Such as rdfs:comment", Prefixes(self._ontology.prefixes).shorten(property_))
        language = line("Optional, such as en", parts.language)
        text = QPlainTextEdit(tabChangesFocus=True)
        text.setPlainText(parts.text)
        text.setFixedHeight(110)

        def words() -> str:
            # toPlainText would turn no-break spaces into ordinary ones.
            typed = text.document().toRawText().replace("\u2029", "\n")
            return text_annotation_wording(name.value, typed, language.text().strip(), parts.datatype)

        return _AnnotationFields({"&Text": text, "&Property": name, "&Language": language}, words)

    def _name_field(self, hint: str = "", text: str = "") -> NameField:
        return NameField(self._workspace, self._subject.lookup, hint, text)

    def _axiom_field(self, text: str = "") -> NameField:
        return NameField(self._workspace, self._subject.lookup, _AXIOM_HINT, text, is_axiom=True)

    def _entity_step(self, name: str, *arguments: str) -> Step:
        return Step(name, (name_of(self._subject.entity), *arguments))

    def _primitive(self, name: str, *arguments: str) -> Step:
        """Makes a step whose first argument, the type of the entity, is left open."""
        return Step(name, ("", name_of(self._subject.entity), *arguments))

    def _open(
        self, title: str, verb: str, fields: Mapping[str, QWidget], step: Callable[[], Step], note: str = ""
    ) -> FormDialog:
        return FormDialog(self._page, title, verb, fields, lambda dialog: self._run(dialog, step()), note)

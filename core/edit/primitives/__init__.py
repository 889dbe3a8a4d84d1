"""The smallest changes to the content of an ontology. Each checks its preconditions before it changes the draft.

A script calls `add_class` as AddClass, and its usage shows the names of the parameters. An empty argument is
unspecified, or in a change stands for nothing.
"""

from collections.abc import Callable

from . import annotations, axioms, entities, properties

PRIMITIVES: tuple[Callable[..., object], ...] = (
    entities.add_class,
    entities.rename_class,
    entities.drop_class,
    properties.add_data_property,
    properties.drop_data_property,
    properties.rename_data_property,
    properties.change_data_property_domain,
    properties.change_data_property_range,
    properties.add_object_property,
    properties.drop_object_property,
    properties.rename_object_property,
    properties.change_object_property_domain,
    properties.change_object_property_range,
    annotations.add_annotation_property,
    annotations.drop_annotation_property,
    annotations.change_annotation_property,
    axioms.add_entity_axiom,
    axioms.drop_entity_axiom,
    axioms.change_entity_axiom,
    axioms.add_key_axiom,
    axioms.drop_key_axiom,
    axioms.change_key_axiom,
    axioms.add_entity_expression,
    axioms.drop_entity_expression,
    axioms.change_entity_expression,
)

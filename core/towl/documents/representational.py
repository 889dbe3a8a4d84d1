"""The representational schema generator: the XML Schema that a squashed document follows."""

from __future__ import annotations

from ...model import vocabulary as v
from ...model.entity_statements import stated
from ...model.terms import iri_value
from ...model.types import Iri
from ...syntax.xml_text import escaped
from ...syntax.xml_tree import DECLARATION
from ..annotations import Stamp
from ..targets import is_property
from .slices import TemporalSchema
from .timestamp_places import TimestampPlaces, timestamp_name

_FRAME = """\
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="temporalInstances">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="sliceSequence" minOccurs="0">
          <xs:complexType>
            <xs:sequence>
              <xs:element name="slice" maxOccurs="unbounded">
                <xs:complexType>
                  <xs:attribute name="location" type="xs:anyURI"/>
                  <xs:attribute name="begin" type="Moment" use="required"/>
                  <xs:attribute name="recorded" type="Moment"/>
                </xs:complexType>
              </xs:element>
            </xs:sequence>
          </xs:complexType>
        </xs:element>
        <xs:any namespace="http://www.w3.org/1999/02/22-rdf-syntax-ns#" processContents="lax"/>
      </xs:sequence>
      <xs:attribute name="temporalSchemaLocation" type="xs:anyURI"/>
    </xs:complexType>
  </xs:element>

  <xs:simpleType name="Moment">
    <xs:union memberTypes="xs:date xs:dateTime"/>
  </xs:simpleType>
  <xs:simpleType name="Now">
    <xs:restriction base="xs:token">
      <xs:enumeration value="now"/>
    </xs:restriction>
  </xs:simpleType>
  <xs:complexType name="Step">
    <xs:attribute name="begin" type="Moment" use="required"/>
  </xs:complexType>
  <xs:complexType name="Extent">
    <xs:attribute name="begin" type="Moment" use="required"/>
    <xs:attribute name="end" use="required">
      <xs:simpleType>
        <xs:union memberTypes="Moment Now"/>
      </xs:simpleType>
    </xs:attribute>
  </xs:complexType>"""
_ITEM = """\
  <xs:element name="{name}_RepItem">
    <xs:annotation><xs:documentation>{about}</xs:documentation></xs:annotation>
    <xs:complexType>
      <xs:sequence>
        <xs:element name="{name}_Version" maxOccurs="unbounded">
          <xs:complexType>
            <xs:sequence>
{timestamps}
              <xs:any namespace="{namespace}" processContents="lax" minOccurs="{least}" maxOccurs="{most}"/>
            </xs:sequence>
            <xs:attribute name="slices" type="xs:string"/>
          </xs:complexType>
        </xs:element>
      </xs:sequence>
    </xs:complexType>
  </xs:element>"""


def representational_schema(schema: TemporalSchema) -> str:
    """Returns the XML Schema, which declares a `_RepItem` element for each place that can have timestamps."""
    places = TimestampPlaces(schema)
    parts = [f"{DECLARATION}\n{_FRAME}"]
    for name, (entity, stamp) in places.wrappers.items():
        subject = f"a {name}"
        namespace = "##any"
        most = "unbounded"
        if entity is not None:
            subject = iri_value(entity)
            if is_property(entity, places.schema):
                namespace = "##other"
            if _is_always_functional(entity, schema):
                most = "1"
        parts.append(
            _ITEM.format(
                name=name,
                about=escaped(f"The versions of {subject}"),
                timestamps=_timestamp_declarations(stamp),
                namespace=namespace,
                # An empty step marks the time at which something ceased.
                least=0 if stamp.is_step else 1,
                most=most,
            )
        )
    return "\n\n".join(parts) + "\n</xs:schema>\n"


def _is_always_functional(entity: Iri, schema: TemporalSchema) -> bool:
    functional = v.owl("FunctionalProperty")
    return all(functional in stated(slice_.ontology, entity, v.TYPE) for slice_ in schema.schemas)


def _timestamp_declarations(stamp: Stamp) -> str:
    bounds = "Step" if stamp.is_step else "Extent"
    lines = []
    for time in stamp.dimension.times:
        lines.append(f'              <xs:element name="{timestamp_name(time, stamp)}" type="{bounds}"/>')
    return "\n".join(lines)

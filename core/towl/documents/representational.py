"""The representational schema generator: the XML Schema that a squashed document follows."""

from __future__ import annotations

from ...model import vocabulary as v
from ...model.terms import iri_value
from ...syntax.xml_text import escaped
from ...syntax.xml_tree import DECLARATION
from ..annotations import Dimension, Stamp
from ..targets import is_property, stated
from .slices import TemporalSchema
from .timestamp_places import Placing
from .unsquash import timestamp_name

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


def _timestamp(dimension: Dimension, stamp: Stamp) -> str:
    type_ = "Step" if stamp.is_step else "Extent"
    return f'              <xs:element name="{timestamp_name(dimension, stamp)}" type="{type_}"/>'


def representational_schema(schema: TemporalSchema) -> str:
    placing, items = Placing(schema), []
    for name, (entity, stamp) in placing.wrappers.items():
        is_slot = entity is not None and is_property(entity, placing.schema)
        is_single = entity is not None and all(
            v.owl("FunctionalProperty") in stated(each.ontology, entity, v.TYPE) for each in schema.schemas
        )
        items.append(
            _ITEM.format(
                name=name,
                about=escaped(f"The versions of {iri_value(entity) if entity else f'a {name}'}"),
                timestamps="\n".join(_timestamp(each, stamp) for each in stamp.dimension.times),
                namespace="##other" if is_slot else "##any",
                least=int(not stamp.is_step),
                most=1 if is_single else "unbounded",
            )
        )
    return "\n\n".join([f"{DECLARATION}\n{_FRAME}", *items]) + "\n</xs:schema>\n"

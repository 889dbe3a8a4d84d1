<?xml version="1.0" encoding="UTF-8"?>
<td:temporalRoot xmlns:td="urn:ontotrail:temporal-document" temporalSchemaLocation="PersonTemporalSchema.xml">
  <td:sliceSequence>
    <td:slice location="Persons_V1.rdf" begin="2014-01-15"/>
    <td:slice location="Persons_V2.rdf" begin="2014-02-08"/>
  </td:sliceSequence>
</td:temporalRoot>

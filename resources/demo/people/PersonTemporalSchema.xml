<?xml version="1.0" encoding="UTF-8"?>
<temporalOntologySchema>
  <conventionalOntologySchema>
    <sliceSequence>
      <slice location="PersonSchema_V1.owl" begin="2014-01-15"/>
    </sliceSequence>
  </conventionalOntologySchema>
  <ontologyAnnotationSet>
    <sliceSequence>
      <slice location="PersonAnnotations_V1.xml" begin="2014-01-15"/>
    </sliceSequence>
  </ontologyAnnotationSet>
</temporalOntologySchema>

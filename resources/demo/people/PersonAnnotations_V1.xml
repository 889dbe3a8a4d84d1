<?xml version="1.0" encoding="UTF-8"?>
<ontologyAnnotationSet>
  <logicalAnnotations>
    <item target="/Person/nick">
      <validTime kind="state" content="varying" existence="constant"/>
    </item>
    <item target="/OnlineAccount/accountName">
      <validTime kind="state" content="varying" existence="constant"/>
    </item>
  </logicalAnnotations>
  <physicalAnnotations>
    <stamp target="/Person/nick" dataInclusion="expandedVersion">
      <stampkind timeDimension="validTime" stampBounds="extent"/>
    </stamp>
    <stamp target="/OnlineAccount/accountName" dataInclusion="expandedVersion">
      <stampkind timeDimension="validTime" stampBounds="extent"/>
    </stamp>
  </physicalAnnotations>
</ontologyAnnotationSet>

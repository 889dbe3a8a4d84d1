<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ontotrail">
    <comment>Ontotrail repository</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="ontotrail"/>
    <glob pattern="*.ontotrail"/>
  </mime-type>
</mime-info>

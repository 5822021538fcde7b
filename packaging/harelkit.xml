<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-harelkit">
    <comment>Harelkit statechart</comment>
    <sub-class-of type="text/plain"/>
    <icon name="harelkit"/>
    <glob pattern="*.harel"/>
  </mime-type>
  <mime-type type="application/graphml+xml">
    <comment>GraphML graph</comment>
    <sub-class-of type="application/xml"/>
    <root-XML namespaceURI="http://graphml.graphdrawing.org/xmlns" localName="graphml"/>
    <glob pattern="*.graphml"/>
  </mime-type>
  <mime-type type="application/x-compressed-graphml">
    <comment>Compressed GraphML graph</comment>
    <sub-class-of type="application/gzip"/>
    <glob pattern="*.graphmlz"/>
    <glob pattern="*.graphml.gz"/>
  </mime-type>
  <mime-type type="application/vnd.jgraph.mxfile">
    <comment>draw.io diagram</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.drawio"/>
  </mime-type>
  <mime-type type="application/scxml+xml">
    <comment>SCXML statechart</comment>
    <sub-class-of type="application/xml"/>
    <root-XML namespaceURI="http://www.w3.org/2005/07/scxml" localName="scxml"/>
    <glob pattern="*.scxml"/>
  </mime-type>
  <!-- The system defines this type. Word templates end in .dot too, so content decides. -->
  <mime-type type="text/vnd.graphviz">
    <glob pattern="*.dot"/>
  </mime-type>
  <mime-type type="text/x-plantuml">
    <comment>PlantUML diagram</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.puml"/>
    <glob pattern="*.plantuml"/>
    <glob pattern="*.pu"/>
  </mime-type>
  <mime-type type="text/vnd.mermaid">
    <comment>Mermaid diagram</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.mmd"/>
    <glob pattern="*.mermaid"/>
  </mime-type>
  <mime-type type="text/x-fcstm">
    <comment>pyfcstm state machine</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.fcstm"/>
  </mime-type>
  <mime-type type="text/x-statecraft">
    <comment>statecraft state machine</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.statecraft"/>
  </mime-type>
</mime-info>

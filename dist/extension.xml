<?xml version="1.0" encoding="UTF-8"?>
<!-- A .vsix file is a zip file of this layout, so building it needs no Node.js. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>extension</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>

  <files>
    <file>
      <source>../editors/vscode/vsix/extension.vsixmanifest</source>
      <filtered>true</filtered>
    </file>
    <file>
      <source>../editors/vscode/vsix/content-types.xml</source>
      <destName>[Content_Types].xml</destName>
    </file>
    <file>
      <source>../schema/bench.schema.json</source>
      <outputDirectory>extension</outputDirectory>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>../editors/vscode</directory>
      <outputDirectory>extension</outputDirectory>
      <includes>
        <include>package.json</include>
        <include>extension.js</include>
        <include>README.md</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>

<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="tank" instantiationToken="{tank}">
  <CoSimulation modelIdentifier="tank" canGetAndSetFMUState="true" canHandleVariableCommunicationStepSize="true" hasEventMode="true" mightReturnEarlyFromDoStep="true"/>
  <TypeDefinitions>
    <Float64Type name="Flow" unit="l/s"/>
    <EnumerationType name="Mode"><Item name="plain" value="1"/><Item name="triple" value="3"/></EnumerationType>
  </TypeDefinitions>
  <DefaultExperiment stepSize="0.25" tolerance="1e-5"/>
  <ModelVariables>
    <Float64 name="flow" valueReference="0" causality="input" declaredType="Flow" start="2"/>
    <Float64 name="level" valueReference="1" causality="output" initial="exact" unit="l" start="0"/>
    <Float32 name="gain" valueReference="2" causality="parameter" variability="fixed" start="1" min="0"/>
    <Int16 name="count" valueReference="3" causality="input" variability="discrete" start="0"/>
    <Int32 name="twice" valueReference="4" causality="output" variability="discrete"/>
    <Boolean name="valve.open" valueReference="5" causality="input" variability="discrete" start="false"/>
    <Boolean name="valve.shut" valueReference="6" causality="output" variability="discrete"/>
    <Int32 name="fault" valueReference="7" causality="parameter" variability="fixed" start="0"/>
    <String name="journal" valueReference="8" causality="parameter" variability="fixed"><Start value=""/></String>
    <Float64 name="brim" valueReference="9" causality="parameter" variability="fixed" start="1000"/>
    <Float32 name="stored" valueReference="10" causality="output"/>
    <Enumeration name="mode" valueReference="11" causality="parameter" variability="fixed" declaredType="Mode" start="1"/>
    <Float64 name="drainAt" valueReference="12" causality="parameter" variability="fixed" start="1000"/>
    <Int32 name="cells" valueReference="13" causality="structuralParameter" variability="fixed" start="1"/>
  </ModelVariables>
</fmiModelDescription>

<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="tank" guid="{tank}">
  <CoSimulation modelIdentifier="tank" canGetAndSetFMUstate="true" canHandleVariableCommunicationStepSize="true"/>
  <TypeDefinitions>
    <SimpleType name="Flow"><Real unit="l/s"/></SimpleType>
    <SimpleType name="Mode"><Enumeration><Item name="plain" value="1"/><Item name="triple" value="3"/></Enumeration></SimpleType>
  </TypeDefinitions>
  <DefaultExperiment stepSize="0.25" tolerance="1e-5"/>
  <ModelVariables>
    <ScalarVariable name="flow" valueReference="0" causality="input"><Real declaredType="Flow" start="2"/></ScalarVariable>
    <ScalarVariable name="level" valueReference="1" causality="output" initial="exact"><Real unit="l" start="0"/></ScalarVariable>
    <ScalarVariable name="gain" valueReference="2" causality="parameter" variability="fixed"><Real start="1" min="0"/></ScalarVariable>
    <ScalarVariable name="count" valueReference="3" causality="input" variability="discrete"><Integer start="0"/></ScalarVariable>
    <ScalarVariable name="twice" valueReference="4" causality="output" variability="discrete"><Integer/></ScalarVariable>
    <ScalarVariable name="valve.open" valueReference="5" causality="input" variability="discrete"><Boolean start="false"/></ScalarVariable>
    <ScalarVariable name="valve.shut" valueReference="6" causality="output" variability="discrete"><Boolean/></ScalarVariable>
    <ScalarVariable name="fault" valueReference="7" causality="parameter" variability="fixed"><Integer start="0"/></ScalarVariable>
    <ScalarVariable name="journal" valueReference="8" causality="parameter" variability="fixed"><String start=""/></ScalarVariable>
    <ScalarVariable name="brim" valueReference="9" causality="parameter" variability="fixed"><Real start="1000"/></ScalarVariable>
    <ScalarVariable name="stored" valueReference="10" causality="output"><Real/></ScalarVariable>
    <ScalarVariable name="mode" valueReference="11" causality="parameter" variability="fixed"><Enumeration declaredType="Mode" start="1"/></ScalarVariable>
    <ScalarVariable name="drainAt" valueReference="12" causality="parameter" variability="fixed"><Real start="1000"/></ScalarVariable>
  </ModelVariables>
</fmiModelDescription>

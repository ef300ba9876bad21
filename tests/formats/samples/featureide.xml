<?xml version="1.0" encoding="UTF-8"?>
<extendedFeatureModel>
  <struct>
    <and abstract="true" name="Bike">
      <description>Für die Stadt</description>
      <attribute name="Price" type="double" unit="€" value="4.5"/>
      <alt mandatory="true" name="Frame"><feature name="Steel"/><feature name="Café racer"/></alt>
      <feature name="Bell"/>
    </and>
  </struct>
  <constraints>
    <rule><imp><var>Café racer</var><not><var>Bell</var></not></imp></rule>
    <rule><atmost1><var>Bell</var><disj><var>Café racer</var><var>Steel</var></disj></atmost1></rule>
  </constraints>
</extendedFeatureModel>

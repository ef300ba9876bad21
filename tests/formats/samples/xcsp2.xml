<instance>
  <presentation format="XCSP 2.1" name="vélo" type="CSP"/>
  <domains><domain name="d">-1 0 2..4</domain></domains>
  <variables><variable name="a" domain="d"/><variable name="b" domain="d"/></variables>
  <relations><relation name="r" arity="2" semantics="conflicts">0 2|-1 4</relation></relations>
  <constraints><constraint name="c" scope="a b" reference="r"/></constraints>
</instance>

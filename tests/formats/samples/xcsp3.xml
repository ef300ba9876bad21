<instance format="XCSP3" type="CSP">
  <variables>
    <var id="y" note="Größe"> 0..2 </var>
    <array id="x" size="[2][2]"><domain for="x[0][]">0 1</domain><domain for="others">1 5</domain></array>
  </variables>
  <constraints>
    <extension><list>y</list><conflicts>1..2</conflicts></extension>
    <group>
      <extension><list>%0 %...</list><supports>(0,1,*)(2,0,5)</supports></extension>
      <args>y x[0..1][1]</args>
    </group>
  </constraints>
</instance>

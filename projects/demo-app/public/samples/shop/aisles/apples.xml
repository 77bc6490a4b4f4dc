<?xml version="1.0" encoding="UTF-8"?>
<aisle>
  <product stocked="yes">
    <title>Cox</title>
    <price>2.40</price>
  </product>
  <product stocked="no">
    <title>Bramley</title>
    <price>1.90</price>
  </product>
</aisle>

<?xml version="1.0" encoding="UTF-8"?>
<aisle>
  <product stocked="yes">
    <title>Rye loaf</title>
    <price>3.80</price>
  </product>
  <product stocked="yes">
    <title>Baguette</title>
    <price>1.60</price>
  </product>
</aisle>

<?xml version="1.0" encoding="UTF-8"?>
<aisle>
  <product stocked="yes">
    <title>Conference</title>
    <price>2.10</price>
  </product>
</aisle>

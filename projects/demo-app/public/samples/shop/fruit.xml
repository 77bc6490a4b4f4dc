<?xml version="1.0" encoding="UTF-8"?>
<department name="fruit">
  <aisle href="aisles/apples.xml"/>
  <aisle href="aisles/pears.xml"/>
</department>

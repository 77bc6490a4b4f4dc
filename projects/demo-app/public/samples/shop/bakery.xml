<?xml version="1.0" encoding="UTF-8"?>
<department name="bakery">
  <aisle href="aisles/breads.xml"/>
</department>

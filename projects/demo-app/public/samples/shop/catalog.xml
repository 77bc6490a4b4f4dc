<?xml version="1.0" encoding="UTF-8"?>
<catalog>
  <department href="fruit.xml"/>
  <department href="bakery.xml"/>
</catalog>

<?xml version="1.0" encoding="UTF-8"?>
<catalog>
  <name>Harbour Street Library</name>
  <shelf name="Adventure" floor="1" href="shelves/adventure.html"/>
  <shelf name="Science" floor="2" href="shelves/science.html"/>
  <shelf name="Society" floor="2" href="shelves/society.html"/>
</catalog>

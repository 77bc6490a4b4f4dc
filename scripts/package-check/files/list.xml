<list><part>plain.xml</part><part>repaired.xml</part><part>unusual.xml</part></list>

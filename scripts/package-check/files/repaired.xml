<r><v>a & b&hellip;</v></r>

<r><v>plain</v></r>

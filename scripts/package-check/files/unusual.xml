<r><!-- Only xmldom reads this name. --><𐐀/><v>xmldom</v></r>

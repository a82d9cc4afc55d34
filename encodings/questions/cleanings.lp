% A cleaning, with what it makes of each cell.

#show erases(Row,Attr) : erased(Row,Attr).
#show leaves(Row,Attr,Val) : cleaned(Row,Attr,Val).
#show leaves_null(Row,Attr) : row(Row), attribute(Attr), not cleaned(Row,Attr,_).

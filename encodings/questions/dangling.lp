% The rows that refer to a value which no row has.

#show dangles(Row,Attr,Target,Val) : dangling(Row,Attr,Target,Val).

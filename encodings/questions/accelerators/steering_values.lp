% The same for rules that also read the cleaned values. Each of those is in the cell's box.

#include "steering.lp".

{ cleaned(Row,Attr,Val) } :- row(Row), box(Row,Attr,Val).

#show leaves(Row,Attr,Val) : cleaned(Row,Attr,Val).

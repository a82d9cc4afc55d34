% Take a T-mapping in which some identifier holds t. It holds all that the chase of D ∪ {t} derives.

#include "least.lp".
#include "constants.lp".

never(box(beside(t,Row),Attr,Val)) :- box(beside(t,Row),Attr,Val), row(Row), _in_probe(_,t), not maps(Row,Attr,Val).
never(box(new(table,t),Attr,Val))  :- box(new(table,t),Attr,Val), _in_probe(Id,t), not maps(Id,Attr,Val).

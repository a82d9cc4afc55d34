% The chase of D ∪ {t} is a T-mapping, with the spare identifier for t.

#include "constants.lp".

witness(maps(Row,Attr,Val))   :- row(Row), box(beside(t,Row),Attr,Val).
witness(maps(spare,Attr,Val)) :- box(new(table,t),Attr,Val).

% Algorithm 1 finds all of the box of t.
never(box(new(table,t),Attr,Val)) :- box(new(table,t),Attr,Val), not printed_closure(t,Attr,Val).

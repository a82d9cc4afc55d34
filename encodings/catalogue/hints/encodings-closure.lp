% The box of t lies within every T-mapping that holds t, and the chase of D ∪ {t} is one of them.

#include "with-probe.lp".

witness(maps(Row,Attr,Val))   :- row(Row), box(beside(t,Row),Attr,Val).
witness(maps(spare,Attr,Val)) :- box(new(table,t),Attr,Val).

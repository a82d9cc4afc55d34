% Every T-mapping holds a derivable t, and the second chase of t is a T-mapping.

#include "least.lp".
#include "constants.lp".

witness(maps(Row,Attr,Val))   :- row(Row), box(beside(t,beside(t,Row)),Attr,Val).
witness(maps(spare,Attr,Val)) :- box(new(plus(table,t),t),Attr,Val).

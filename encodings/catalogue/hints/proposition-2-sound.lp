% μ* is a T-mapping without t. In one with t, the second chase of t stays within it, as the first does.

#include "lemma-1-pairs-complete.lp".
#include "with-probe.lp".

never(box(beside(t,beside(t,Row)),Attr,Val)) :-
    box(beside(t,beside(t,Row)),Attr,Val), row(Row), _in_probe(_,t), not maps(Row,Attr,Val).
never(box(Copy,Attr,Val)) :-
    box(Copy,Attr,Val), Copy = (beside(t,new(table,t)); new(plus(table,t),t)), _in_probe(Id,t), not maps(Id,Attr,Val).

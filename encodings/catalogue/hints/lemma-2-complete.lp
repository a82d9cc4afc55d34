% Algorithm 1 finds all of the box of t.

#include "encodings-closure.lp".

never(box(new(table,t),Attr,Val)) :- box(new(table,t),Attr,Val), not printed_closure(t,Attr,Val).

% Algorithm 1 stays within the box of t.

#include "with-probe.lp".

never(printed_closure(t,Attr,Val)) :- printed_closure(t,Attr,Val), not box(new(table,t),Attr,Val).

% In every T-mapping, an identifier that holds a derivable tuple holds all of its closure.

#include "least.lp".

holds(Id,Tuple) :- identifier(Id), derivable(Tuple), maps(Id,Attr,Val) : derivable_value(Tuple,Attr,Val).

never(box(sub(Tuple),Attr,Val)) :- box(sub(Tuple),Attr,Val), holds(Id,Tuple), not maps(Id,Attr,Val).
never(implies(table,Lhs,Key,Rhs,Val)) :- implies(table,Lhs,Key,Rhs,Val), not _meets(Lhs,Key,Rhs,Val).

% Some identifier does hold it, and so holds two values of one attribute if the tuple is inc.
never :- derivable(Tuple), not holds(_,Tuple).
never :- inc(Tuple), not in_model(overlap).

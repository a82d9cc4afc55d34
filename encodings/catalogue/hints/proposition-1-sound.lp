% In every T-mapping, an identifier that holds a derivable tuple holds all of its closure.

#include "least.lp".

holds(Id,((),Attr,Val))     :- derivable(((),Attr,Val)), maps(Id,Attr,Val).
holds(Id,(Prefix,Attr,Val)) :- derivable((Prefix,Attr,Val)), maps(Id,Attr,Val), holds(Id,Prefix).

never(derivable(Tuple)) :- derivable(Tuple), not holds(_,Tuple).
never(box(sub(Tuple),Attr,Val)) :- box(sub(Tuple),Attr,Val), holds(Id,Tuple), not maps(Id,Attr,Val).
never(implies(table,Lhs,Key,Rhs,Val)) :- implies(table,Lhs,Key,Rhs,Val), not _meets(Lhs,Key,Rhs,Val).

% So some identifier holds two values of one attribute if a tuple is inc.
never :- inc(Tuple), not in_model(overlap).

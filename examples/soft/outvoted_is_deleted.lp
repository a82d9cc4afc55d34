% A soft repair deletes each tuple that is outvoted: in some conflict, more tuples have another value than its own.

votes(Lhs,Key,Rhs,Val,Count) :- claims(_,Lhs,Key,Rhs,Val), Count = #count { Tuple : claims(Tuple,Lhs,Key,Rhs,Val) }.
outvoted(Lhs,Key,Rhs,Val) :- votes(Lhs,Key,Rhs,Val,Count), votes(Lhs,Key,Rhs,_,More), More > Count.

violation(Val) :- keep(Tuple), claims(Tuple,Lhs,Key,Rhs,Val), outvoted(Lhs,Key,Rhs,Val).

% inc(FD), with the values in each conflict.

#show conflict/3.
#show among(Lhs,Key,Rhs,Val) : conflict(Lhs,Key,Rhs), implies(table,Lhs,Key,Rhs,Val).

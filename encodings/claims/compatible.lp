% Definition 7 as a test: the procedure's result is a repair exactly when it equals the tuples compatible with it.
%
% Reads
%   tuple(Tuple)
%   claims(Tuple,Lhs,Key,Rhs,Val)
%   procedure_keeps(Tuple)
% Derives
%   compatible(Tuple)       the tuple of D* violates no dependency together with a tuple of the result

% A tuple is opposed when the result has its left-hand value with another right-hand value.
_in_result(Lhs,Key,Rhs,Val) :- procedure_keeps(Tuple), claims(Tuple,Lhs,Key,Rhs,Val).
_opposed(Tuple) :- claims(Tuple,Lhs,Key,Rhs,Val), _in_result(Lhs,Key,Rhs,Other), Other != Val.

compatible(Tuple) :- tuple(Tuple), not _opposed(Tuple).

% The test "t.X is in inc(X -> A)" of Algorithms 5 and 6 and the repair procedure, on whichever D* is in force.
%
% The reduction loses no violation, so inc(FD) can be read off D* itself.
%
% Reads
%   value(Tuple,Attr,Val)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   disputed(Tuple,Lhs,Key,Rhs,Val)   the tuple has Key and Val, and another has Key and a different value

% t.X and t.A, for a tuple that has them.
_stated_prefix(Tuple,Lhs,1,Val) :- lhs(Lhs,1,Attr), value(Tuple,Attr,Val).
_stated_prefix(Tuple,Lhs,Position+1,(Prefix,Val)) :-
    _stated_prefix(Tuple,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), value(Tuple,Attr,Val).
_states(Tuple,Lhs,Key,Rhs,Val) :-
    _stated_prefix(Tuple,Lhs,Count,Key), width(Lhs,Count), fd(Lhs,Rhs), value(Tuple,Rhs,Val).

% Some tuple states another value.
_stated(Lhs,Key,Rhs,Val) :- _states(_,Lhs,Key,Rhs,Val).
disputed(Tuple,Lhs,Key,Rhs,Val) :- _states(Tuple,Lhs,Key,Rhs,Val), _stated(Lhs,Key,Rhs,Other), Other != Val.

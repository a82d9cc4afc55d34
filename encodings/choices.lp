% What a set of kept tuples decides, and which tuples it rules out (for Definition 7).
%
% Going through one choice per conflict, not through pairs of tuples, keeps grounding linear in D*.
%
% Reads
%   keep(Tuple)
%   claims(Tuple,Lhs,Key,Rhs,Val)
%   conflict(Lhs,Key,Rhs)
% Derives
%   choice(Lhs,Key,Rhs,Val)     a kept tuple gives this value to the conflict
%   violated(Lhs,Key,Rhs)       the kept tuples give the conflict two values
%   blocked(Tuple)              the tuple claims a value that the kept tuples did not choose

choice(Lhs,Key,Rhs,Val) :- keep(Tuple), claims(Tuple,Lhs,Key,Rhs,Val).

violated(Lhs,Key,Rhs) :- conflict(Lhs,Key,Rhs), #count { Val : choice(Lhs,Key,Rhs,Val) } >= 2.

_decided(Lhs,Key,Rhs) :- choice(Lhs,Key,Rhs,_).
_overruled(Lhs,Key,Rhs,Val) :- claims(_,Lhs,Key,Rhs,Val), _decided(Lhs,Key,Rhs), not choice(Lhs,Key,Rhs,Val).

blocked(Tuple) :- claims(Tuple,Lhs,Key,Rhs,Val), _overruled(Lhs,Key,Rhs,Val).

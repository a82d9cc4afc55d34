% Repairs (Definition 7): exactly one stable model each.
%
% Reads
%   tuple(Tuple)
%   violated(Lhs,Key,Rhs)
%   blocked(Tuple)
% Derives
%   keep(Tuple)              the tuple is in the repair

% (1) A repair is a subset of D*.
{ keep(Tuple) } :- tuple(Tuple).

% (2) It satisfies the dependencies.
:- violated(_,_,_).

% (3) It is maximal: every tuple left out would violate one.
:- tuple(Tuple), not keep(Tuple), not blocked(Tuple).

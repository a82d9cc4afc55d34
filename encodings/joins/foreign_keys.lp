% Repairs under foreign keys: the maximal subsets of D* that satisfy the dependencies, and in which each referring
% value occurs in the column that it refers to. It adds to repairs.lp.
%
% With a cycle of references these rules would be wrong: tuples that need each other could all be left out.
%
% Reads
%   foreign_key(Attr,Target)
%   keep(Tuple)
%   value(Tuple,Attr,Val)
%   compares_as(Attr,Val,Key)
% Derives
%   orphan(Tuple)                the tuple refers to a value that this repair lacks
%   blocked(Tuple)

#defined foreign_key/2.

_provided(Target,Key) :- foreign_key(_,Target), value(Tuple,Target,Val), keep(Tuple), compares_as(Target,Val,Key).

% A null refers to nothing.
orphan(Tuple) :- foreign_key(Attr,Target), value(Tuple,Attr,Val), compares_as(Attr,Val,Key), not _provided(Target,Key).

% (2) A repair satisfies the foreign keys.
:- keep(Tuple), orphan(Tuple).

% (3) A tuple may also be left out because it would violate one.
blocked(Tuple) :- orphan(Tuple).

% Conditional dependencies, which hold only for the left-hand values that only/3 allows. It replaces keys.lp.
%
% With `only(("Country","Zip"),"Country","UK").` the dependencies with that left side hold only in the UK. Patterns with
% a constant on the right side are not covered.
%
% Reads
%   only(Lhs,Attr,Val)   the dependencies with this left side hold only where Attr, which is part of it, is Val
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
%   box(Row,Attr,Val)
% Derives
%   key(Row,Lhs,Key)

% Several facts for one attribute allow several values.

#defined only/3.

% A value that fails the condition forms no left-hand value, so it neither infers nor conflicts.
_allowed(Row,Lhs,Position,Val) :- lhs(Lhs,Position,Attr), box(Row,Attr,Val), only(Lhs,Attr,Val).
_allowed(Row,Lhs,Position,Val) :- lhs(Lhs,Position,Attr), box(Row,Attr,Val), not only(Lhs,Attr,_).

_prefix(Row,Lhs,1,Val) :- _allowed(Row,Lhs,1,Val).
_prefix(Row,Lhs,Position+1,(Prefix,Val)) :- _prefix(Row,Lhs,Position,Prefix), _allowed(Row,Lhs,Position+1,Val).

key(Row,Lhs,Key) :- _prefix(Row,Lhs,Count,Key), width(Lhs,Count).

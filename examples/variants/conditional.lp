% Conditional dependencies. Use with --replace keys=FILE, and give the conditions with --rules:
%   only(Lhs,Attr,Val)   the dependencies with this left side hold only where Attr, which is part of it, is Val;
%                        several facts for one attribute allow several values

#defined only/3.

% A value that fails the condition forms no left-hand value, so it neither infers nor conflicts.
_allowed(Row,Lhs,Position,Val) :- lhs(Lhs,Position,Attr), box(Row,Attr,Val), only(Lhs,Attr,Val).
_allowed(Row,Lhs,Position,Val) :- lhs(Lhs,Position,Attr), box(Row,Attr,Val), not only(Lhs,Attr,_).

_prefix(Row,Lhs,1,Val) :- _allowed(Row,Lhs,1,Val).
_prefix(Row,Lhs,Position+1,(Prefix,Val)) :- _prefix(Row,Lhs,Position,Prefix), _allowed(Row,Lhs,Position+1,Val).

key(Row,Lhs,Key) :- _prefix(Row,Lhs,Count,Key), width(Lhs,Count).

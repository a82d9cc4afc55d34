% The left-hand values that a row holds: the tuples x over X with the row in μ(x) (Definition 1).
%
% A left-hand value over one attribute is the value itself. Longer ones nest to the left: (a,b), ((a,b),c).
%
% Reads
%   box(Row,Attr,Val)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   key(Row,Lhs,Key)         the row holds the left-hand value Key

% Take one of the row's values for each attribute of the left side in turn.
_key_prefix(Row,Lhs,1,Val) :- lhs(Lhs,1,Attr), box(Row,Attr,Val).
_key_prefix(Row,Lhs,Position+1,(Prefix,Val)) :-
    _key_prefix(Row,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), box(Row,Attr,Val).

key(Row,Lhs,Key) :- _key_prefix(Row,Lhs,Count,Key), width(Lhs,Count).

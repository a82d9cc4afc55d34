% The classical chase with labelled nulls, in which a dependency can make two nulls equal.
%
% Each null is a symbol of its own. Rows that agree on a left side, by values or by such symbols, share their symbols
% on the right. Where the classical chase would fail, a box has two values, and this one carries on.
%
% Under A → B and B → C, the rows `a c` and `a d` become `a c d`, though B stays unknown. A table is consistent exactly
% when it has a weak instance. The rows `a c1` and `a c2` make it inconsistent, but no left-hand value is at fault:
% `check` lists no conflict, and a repair keeps both. The cost is quadratic in the rows that share a null.
%
% Reads
%   cell(Row,Attr,Val)
%   world(Row,World)
%   obeys(World,Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   box(Row,Attr,Val)

% A null matters only where one dependency can make it equal to another, and a second can then use that.
_linking(World,Attr) :- obeys(World,_,Attr), obeys(World,Lhs,_), lhs(Lhs,_,Attr).
_symbol(Row,Attr,null(Row))  :- world(Row,World), _linking(World,Attr), not cell(Row,Attr,_).
_symbol(Row,Attr,value(Val)) :- box(Row,Attr,Val).

% The rules of keys.lp and least_model.lp, over symbols.
_symbol_key(Row,Lhs,1,Symbol) :- lhs(Lhs,1,Attr), _symbol(Row,Attr,Symbol).
_symbol_key(Row,Lhs,Position+1,(Prefix,Symbol)) :-
    _symbol_key(Row,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), _symbol(Row,Attr,Symbol).
_agrees(Row,group(World,Lhs,Key),Rhs) :-
    _symbol_key(Row,Lhs,Count,Key), width(Lhs,Count), world(Row,World), obeys(World,Lhs,Rhs).

_pooled(Group,Rhs,Symbol) :- _agrees(Row,Group,Rhs), _symbol(Row,Rhs,Symbol).
_symbol(Row,Rhs,Symbol)   :- _agrees(Row,Group,Rhs), _pooled(Group,Rhs,Symbol).

% A null that has met no value stays a null.
box(Row,Attr,Val) :- _symbol(Row,Attr,value(Val)).

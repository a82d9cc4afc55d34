% Classical repairs of D itself: no chase and no reduction. It replaces least_model.lp.
%
% A repair is a maximal subset of the rows, as in most of the literature. Two rows violate X → A only when both have all
% of X and A. A cleaning refills nothing.
%
% Reads
%   row(Row)
%   fd(Lhs,Rhs)
%   cell(Row,Attr,Val)
%   key(Row,Lhs,Key)
% Derives
%   world(Row,World)
%   obeys(World,Lhs,Rhs)
%   given(Row,Attr,Val)
%   box(Row,Attr,Val)
%   implies(World,Lhs,Key,Rhs,Val)
%   maximal(Row)
%   clash(Row)

world(Row,table)     :- row(Row).
obeys(table,Lhs,Rhs) :- fd(Lhs,Rhs).
given(Row,Attr,Val)  :- cell(Row,Attr,Val).

% A row keeps its own values and gains none. Conflicts are still found.
box(Row,Attr,Val) :- given(Row,Attr,Val).
implies(World,Lhs,Key,Rhs,Val) :- key(Row,Lhs,Key), world(Row,World), obeys(World,Lhs,Rhs), box(Row,Rhs,Val).

% Every row counts, also one that is a sub-tuple of another.
maximal(Row) :- row(Row).

% With no value gained, a tuple is potentially false when it has a left-hand value that is in conflict.
clash(Row) :- key(Row,Lhs,Key), world(Row,World), implies(World,Lhs,Key,Rhs,Val), implies(World,Lhs,Key,Rhs,Other), Val < Other.

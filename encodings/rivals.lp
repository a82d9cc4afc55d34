% An index for the reduction: which boxes could contain a given box.
%
% It carries no meaning. Deriving rival/2 for every pair of rows gives the same D*, in quadratic time.
%
% Reads
%   box(Row,Attr,Val)
%   row(Row)
% Derives
%   rival(Row,Other)         Other's box may contain Row's; every box that does is among them

_occurs(Attr,Val) :- row(Row), box(Row,Attr,Val).
_spread(Attr,Val,Count) :- _occurs(Attr,Val), Count = #count { Row : box(Row,Attr,Val), row(Row) }.

% A box that contains another holds, in particular, its rarest value.
_rarest(Row,Least) :- row(Row), Least = #min { (Count,Attr,Val) : box(Row,Attr,Val), _spread(Attr,Val,Count) }.
rival(Row,Other) :- _rarest(Row,(_,Attr,Val)), box(Other,Attr,Val), row(Other), Row != Other.

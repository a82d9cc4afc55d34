% What Lemma 1 says of μ* itself: that it satisfies Δ, and that a dependency is behind each overlap (item 1).
%
% Reads
%   row(Row)
%   cell(Row,Attr,Val)
%   box(Row,Attr,Val)
%   key(Row,Lhs,Key)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
% Derives
%   unsatisfied(Part)       μ* does not satisfy this row or dependency
%   overlap(Pair)           two different values of one attribute share an identifier
%   explained(Pair)         for some X -> A and x, μ*(x) is not empty and lies within both

% A row needs some identifier in all its values.
_witnessed(Row) :- row(Row), row(Id), box(Id,Attr,Val) : cell(Row,Attr,Val).
unsatisfied(row(Row)) :- row(Row), not _witnessed(Row).

% Two identifiers that share an x must share every A-value (Definition 2).
_alike(Row,Other,Attr) :- row(Row), row(Other), box(Row,Attr,Val), box(Other,Attr,Val).
_exceeds(Row,Other,Attr) :- row(Row), row(Other), box(Row,Attr,Val), not box(Other,Attr,Val).
unsatisfied(fd(Lhs,Rhs)) :- fd(Lhs,Rhs), _exceeds(Row,Other,Rhs), _alike(Row,Other,Attr) : lhs(Lhs,_,Attr).

% Item 1, read for two different constants.
_overlap(Attr,Val,Other) :- row(Row), box(Row,Attr,Val), box(Row,Attr,Other), Val < Other.
overlap((Val,Other)) :- _overlap(_,Val,Other).
_lies_within(Lhs,Key,Rhs,Val) :-
    fd(Lhs,Rhs), key(Id,Lhs,Key), row(Id), box(Id,Rhs,Val), box(Row,Rhs,Val) : key(Row,Lhs,Key), row(Row).
explained((Val,Other)) :- _lies_within(Lhs,Key,Rhs,Val), _lies_within(Lhs,Key,Rhs,Other), Val < Other.

% Reduction to maximal tuples (Section 4.1), done on boxes.
%
% D*, the maximal tuples t with μ*(t) ≠ ∅, is the disjoint union of the products of the maximal boxes.
%
% Reads
%   box(Row,Attr,Val)
%   row(Row)
%   rival(Row,Other)
% Derives
%   maximal(Row)             no box strictly contains the row's; one row stands for all equal boxes

_escapes(Row,Other) :- rival(Row,Other), box(Row,Attr,Val), not box(Other,Attr,Val).
_within(Row,Other)  :- rival(Row,Other), not _escapes(Row,Other).

% A box gives way to a larger one, and to an equal one of an earlier row.
_dominated(Row) :- _within(Row,Other), not _within(Other,Row).
_dominated(Row) :- _within(Row,Other), Other < Row.

maximal(Row) :- row(Row), not _dominated(Row).

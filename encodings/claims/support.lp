% The tuples t with μ*(t) ≠ ∅ (Lemma 3), straight from the boxes.
%
% Reads
%   row(Row)
%   box(Row,Attr,Val)
% Derives
%   supported(Tuple)        some row's identifier is in μ*(Tuple)

% A row supports each of its values, and each tuple that it supports with the value of a later attribute.
_supports(Row,((),Attr,Val)) :- row(Row), box(Row,Attr,Val).
_supports(Row,(Tuple,Attr,Val)) :- _supports(Row,Tuple), Tuple = (_,Last,_), box(Row,Attr,Val), Last < Attr.

supported(Tuple) :- _supports(_,Tuple).

% Every second table. Its rows are numbered apart from those of the first.
%
% Reads
%   any(Sort,Term)
% Derives
%   stated(Fact)
%   second_cell(Row,Attr,Val)
%   has_second(Thing)

has_second(rows).
second_cell(Row,Attr,Val) :- stated(second_cell(Row,Attr,Val)).

{ stated(second_cell(Row,Attr,Val)) } :- any(row,Row), stated(attribute(Attr)), any(val,Val), not stated(cell(Row,_,_)).
:- stated(second_cell(Row,Attr,Val)), stated(second_cell(Row,Attr,Other)), Val != Other.

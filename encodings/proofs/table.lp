% Every table of the schema.
%
% Only the prover reads the files of this folder. To it, any/2 holds of every term of a sort, so a choice over that
% stands for all instances at once. The constraints are on what an instance states, since rules may add to cell/3.
%
% Reads
%   any(Sort,Term)           the sorts are row, val, source, condition and model
% Derives
%   stated(Fact)             a fact of the instance; the prover gives those of the schema and the SELECT list
%   attribute(Attr)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   cell(Row,Attr,Val)

attribute(Attr)        :- stated(attribute(Attr)).
fd(Lhs,Rhs)            :- stated(fd(Lhs,Rhs)).
lhs(Lhs,Position,Attr) :- stated(lhs(Lhs,Position,Attr)).
cell(Row,Attr,Val)     :- stated(cell(Row,Attr,Val)).

{ stated(cell(Row,Attr,Val)) } :- any(row,Row), stated(attribute(Attr)), any(val,Val).
:- stated(cell(Row,Attr,Val)), stated(cell(Row,Attr,Other)), Val != Other.

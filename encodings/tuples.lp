% D* (Section 4.1), expanded: every way to pick one value per attribute from a maximal box.
%
% A tuple is named by its content, so equal tuples are one. Read it through value/3.
%
% Reads
%   maximal(Row)
%   box(Row,Attr,Val)
%   attribute(Attr)
%   ignored(Attr)            optional: expand without this attribute, which gives a projection of D*
% Derives
%   tuple(Tuple)             a tuple of D*
%   member(Tuple,Row)        the tuple is in the product of this row's maximal box
%   value(Tuple,Attr,Val)    a value of a tuple of D*

#defined ignored/1.

_column(Attr) :- attribute(Attr), not ignored(Attr).
_column(Attr,Position) :- _column(Attr), Position = #count { Other : _column(Other), Other <= Attr }.
_columns(Count) :- Count = #count { Attr : _column(Attr) }.

% Go through the attributes in order: take each value of the box, or pass over a null.
_picked(Row,0,()) :- maximal(Row).
_picked(Row,Position+1,(Prefix,Attr,Val)) :- _picked(Row,Position,Prefix), _column(Attr,Position+1), box(Row,Attr,Val).
_picked(Row,Position+1,Prefix) :- _picked(Row,Position,Prefix), _column(Attr,Position+1), not box(Row,Attr,_).

member(Tuple,Row) :- _picked(Row,Count,Tuple), _columns(Count).
tuple(Tuple) :- member(Tuple,_).

% Read the values back from the name.
_unread(Tuple,Tuple)  :- tuple(Tuple).
_unread(Tuple,Prefix) :- _unread(Tuple,(Prefix,_,_)).
value(Tuple,Attr,Val) :- _unread(Tuple,(_,Attr,Val)).

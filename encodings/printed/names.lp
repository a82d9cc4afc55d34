% Tuples as terms, named as in tuples.lp, for the algorithms that work tuple by tuple.
%
% Reads
%   attribute(Attr)
%   cell(Row,Attr,Val)
% Derives
%   spelt(Thing,Attr,Val)   a value of something that needs a name; row(Row) is a row of the table
%   name(Thing,Tuple)       its name
%   named(Tuple)            a tuple to take apart; derive it for your own tuples
%   has(Tuple,Attr,Val)     a value of such a tuple
%   subtuple(Sub,Tuple)     Sub ⊑ Tuple; the empty tuple () is among them

spelt(row(Row),Attr,Val) :- cell(Row,Attr,Val).

% Go through the attributes in order, and pass over the nulls.
_place(Attr,Position) :- attribute(Attr), Position = #count { Other : attribute(Other), Other <= Attr }.
_written(Thing,0,()) :- spelt(Thing,_,_).
_written(Thing,Position+1,(Prefix,Attr,Val)) :-
    _written(Thing,Position,Prefix), _place(Attr,Position+1), spelt(Thing,Attr,Val).
_written(Thing,Position+1,Prefix) :- _written(Thing,Position,Prefix), _place(Attr,Position+1), not spelt(Thing,Attr,_).
name(Thing,Tuple) :- _written(Thing,Position,Tuple), not _place(_,Position+1).

% A name is a shorter name and one more value.
named(Prefix) :- named((Prefix,_,_)).
has((Prefix,Attr,Val),Attr,Val)    :- named((Prefix,Attr,Val)).
has((Prefix,Last,Before),Attr,Val) :- named((Prefix,Last,Before)), has(Prefix,Attr,Val).

% A sub-tuple leaves that value out, or keeps it.
subtuple((),()).
subtuple(Sub,(Prefix,Attr,Val))            :- named((Prefix,Attr,Val)), subtuple(Sub,Prefix).
subtuple((Sub,Attr,Val),(Prefix,Attr,Val)) :- named((Prefix,Attr,Val)), subtuple(Sub,Prefix).

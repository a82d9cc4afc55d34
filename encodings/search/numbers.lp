% What fdasp says of the numbers in a table, for one that is guessed. They are small integers, each its own rank.
%
% Reads
%   possible_number(Val,Number)    a value of the domains that is a number
%   cell(Row,Attr,Val)
%   second_cell(Row,Attr,Val)
% Derives
%   rank(Attr,Val,Rank)
%   integer(Val,Number)            the value is this integer

#defined possible_number/2.
#defined second_cell/3.

_guessed_number(Attr,Val,Number) :- cell(_,Attr,Val), possible_number(Val,Number).
_guessed_number(Attr,Val,Number) :- second_cell(_,Attr,Val), possible_number(Val,Number).

rank(Attr,Val,Number) :- _guessed_number(Attr,Val,Number).
integer(Val,Number)   :- _guessed_number(_,Val,Number).

% The rows that refer to a value which no row has.
%
% Reads
%   foreign_key(Attr,Target)         each value of Attr must occur in Target; no chain of these returns to its table
%   cell(Row,Attr,Val)
%   row(Row)
%   box(Row,Attr,Val)
%   compares_as(Attr,Val,Key)
% Derives
%   dangling(Row,Attr,Target,Val)    the row has this value for Attr, and Target lacks it

#defined foreign_key/2.

_occurring(Target,Key) :- foreign_key(_,Target), box(Row,Target,Val), row(Row), compares_as(Target,Val,Key).

dangling(Row,Attr,Target,Val) :-
    foreign_key(Attr,Target), cell(Row,Attr,Val), compares_as(Attr,Val,Key), not _occurring(Target,Key).

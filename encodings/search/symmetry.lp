% Skip renamings of values and attributes. The first instance of each class passes all these tests.
%
% Reads
%   cell(Row,Attr,Val)
%   domain(Attr,Val,Index)
%   possible_number(Val,Number)
%   slot(Row)
%   fd(Lhs,Rhs)
%   possible_fd(Lhs,Rhs,Index)
%   image(Renaming,Index,Other)    a renaming of the attributes turns the dependency Index into Other

#defined image/3.
#defined possible_number/2.

% Down a column, a value appears only after the one before it. Numbers cannot be renamed.
_met_above(Row+1,Attr,Index) :- cell(Row,Attr,Val), domain(Attr,Val,Index).
_met_above(Row+1,Attr,Index) :- _met_above(Row,Attr,Index), slot(Row).
:- cell(Row,Attr,Val), domain(Attr,Val,Index), Index > 1, not possible_number(Val,_), not _met_above(Row,Attr,Index-1).

% No renaming gives a set of dependencies that comes earlier.
_taken(Index) :- fd(Lhs,Rhs), possible_fd(Lhs,Rhs,Index).
_even(Renaming,1) :- image(Renaming,_,_).
_even(Renaming,Index+1) :- _even(Renaming,Index), image(Renaming,Index,Other), _taken(Index), _taken(Other).
_even(Renaming,Index+1) :- _even(Renaming,Index), image(Renaming,Index,Other), not _taken(Index), not _taken(Other).
:- _even(Renaming,Index), image(Renaming,Index,Other), not _taken(Index), _taken(Other).

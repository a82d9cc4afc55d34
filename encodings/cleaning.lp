% Cleanings: erase the fewest cells that leave the table consistent (Definition 4), and let the chase refill them.
%
% Each optimal model is an optimal cleaning. An erasure costs 1 at level 0, and one that stays null costs 1 at level -1.
%
% Reads
%   clean_only(Attr)          optional: the columns in which cells may be erased; else those on a right side
%   cell(Row,Attr,Val)
%   fd(Lhs,Rhs)
%   row(Row)
%   box(Row,Attr,Val)
%   clash(Row)
% Derives
%   erased(Row,Attr)          the cleaning erases this cell
%   cleaned(Row,Attr,Val)     the cell's value in the cleaning's table
%   fewest_erasures(Count)    a measure: in an optimal model, the size of an optimal cleaning
%   world(Row,World)
%   obeys(World,Lhs,Rhs)
%   given(Row,Attr,Val)

#defined clean_only/1.

% Choose the cells to erase.
_erasable(Attr) :- clean_only(Attr).
_erasable(Attr) :- fd(_,Attr), not clean_only(_).
{ erased(Row,Attr) } :- cell(Row,Attr,_), _erasable(Attr).

% Chase the other cells in a world of their own.
obeys(cleaning,Lhs,Rhs)       :- fd(Lhs,Rhs).
world(cleaning(Row),cleaning) :- row(Row).
given(cleaning(Row),Attr,Val) :- cell(Row,Attr,Val), not erased(Row,Attr).
cleaned(Row,Attr,Val)         :- box(cleaning(Row),Attr,Val).

% That world is consistent, so each of its boxes is one tuple.
:- clash(cleaning(_)).

#minimize { 1@0,Row,Attr,_erased : erased(Row,Attr) }.
#minimize { 1@-1,Row,Attr,_emptied : erased(Row,Attr), not cleaned(Row,Attr,_) }.

fewest_erasures(Count) :- Count = #count { Row,Attr : erased(Row,Attr) }.

% ans, ans+ and ans↓ for a whole maximal box at once, from which of its attributes have one value or several.
%
% Every row that holds a left-hand value has all its right-hand values. So, for each dependency, either every
% tuple of a box is in a conflict or none is. A tuple is in every repair exactly when it is in no conflict.
%
% Reads
%   filled(Box,Attr)         the box has a value for the attribute
%   several(Box,Attr)        it has more than one
%   select(Position,Attr)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
% Derives
%   feeds(Box,Kind)          the box's selected tuples go into the answer `all`, `consistent` or `down`

#defined several/2.

_in_conflict(Box,Lhs,Rhs) :- several(Box,Rhs), fd(Lhs,Rhs), filled(Box,Attr) : lhs(Lhs,_,Attr).
_shows_conflict(Box) :- _in_conflict(Box,Lhs,Rhs), select(_,Rhs), select(_,Attr) : lhs(Lhs,_,Attr).

feeds(Box,all)        :- filled(Box,_), filled(Box,Attr) : select(_,Attr).
feeds(Box,consistent) :- feeds(Box,all), not _shows_conflict(Box).
feeds(Box,down)       :- feeds(Box,all), not _in_conflict(Box,_,_).

% The pairs of rows that violate a dependency as they are given, and the measures that count them (Livshits et al.).
%
% Reads
%   cell(Row,Attr,Val)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
%   conflict(Lhs,Key,Rhs)
% Derives
%   row_pair(Row,Other)     both have all of some X and A, agree on X and differ on A; it holds in both directions
%   paired(Row,Count)       the number of pairs that a row is in, if any; half of it is the row's blame
%   pairs(Count)            a measure: the number of pairs
%   rows_in_pairs(Count)    a measure: the number of rows in some pair

% A row's own left-hand values, built as in keys.lp, but without what the chase adds.
_own_prefix(Row,Lhs,1,Val) :- lhs(Lhs,1,Attr), cell(Row,Attr,Val).
_own_prefix(Row,Lhs,Position+1,(Prefix,Val)) :-
    _own_prefix(Row,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), cell(Row,Attr,Val).

% Every pair lies within a conflict, and its rows take different sides there.
_takes_side(Row,(Lhs,Key,Rhs),Val) :-
    conflict(Lhs,Key,Rhs), width(Lhs,Count), _own_prefix(Row,Lhs,Count,Key), cell(Row,Rhs,Val).
_own_side(Conflict,Val)        :- _takes_side(_,Conflict,Val).
_opposed(Row,Conflict,Another) :- _takes_side(Row,Conflict,Val), _own_side(Conflict,Another), Val != Another.
row_pair(Row,Other)            :- _opposed(Row,Conflict,Val), _takes_side(Other,Conflict,Val).

paired(Row,Count)    :- row_pair(Row,_), Count = #count { Other : row_pair(Row,Other) }.
pairs(Count)         :- Count = #count { Row,Other : row_pair(Row,Other), Row < Other }.
rows_in_pairs(Count) :- Count = #count { Row : row_pair(Row,_) }.

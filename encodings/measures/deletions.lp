% The fewest rows to delete so that no pair is left (Livshits et al.): a least vertex cover of the pairs.
%
% Reads
%   row_pair(Row,Other)
% Derives
%   deleted_row(Row)           the row is deleted
%   fewest_deletions(Count)    a measure: in an optimal model, the number of those rows

{ deleted_row(Row) } :- row_pair(Row,_).
:- row_pair(Row,Other), Row < Other, not deleted_row(Row), not deleted_row(Other).

#minimize { 1@0,Row,_deleted : deleted_row(Row) }.

fewest_deletions(Count) :- Count = #count { Row : deleted_row(Row) }.

% The linear relaxation of the fewest deletions (Livshits et al.), in which a row may be deleted in part.
%
% Some optimum deletes only whole and half rows. The halves are the vertices of the bipartite double cover of the pairs,
% and by Kőnig's theorem its least vertex cover is as large as its maximum matching.
%
% Reads
%   row_pair(Row,Other)
% Derives
%   deleted_half(Row,Side)     this half of the row is deleted; Side is left or right
%   relaxed_halves(Count)      in an optimal model, twice the measure relaxed_deletions

{ deleted_half(Row,left); deleted_half(Row,right) } :- row_pair(Row,_).
:- row_pair(Row,Other), not deleted_half(Row,left), not deleted_half(Other,right).

#minimize { 1@0,Row,Side,_half : deleted_half(Row,Side) }.

relaxed_halves(Count) :- Count = #count { Row,Side : deleted_half(Row,Side) }.

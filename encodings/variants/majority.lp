% Repairs that follow the majority of the rows.
%
% Each row votes for its own value, and the repairs with the most votes win. The votes count at level 1.
%
% Reads
%   choice(Lhs,Key,Rhs,Val)
%   conflict(Lhs,Key,Rhs)
%   key(Row,Lhs,Key)
%   cell(Row,Attr,Val)

% A row votes for the value that it was given, in each conflict whose left-hand value it holds.
_vote(Row,Lhs,Key,Rhs,Val) :- conflict(Lhs,Key,Rhs), key(Row,Lhs,Key), cell(Row,Rhs,Val).

#maximize { 1@1,Row,Lhs,Key,Rhs,_majority : choice(Lhs,Key,Rhs,Val), _vote(Row,Lhs,Key,Rhs,Val) }.

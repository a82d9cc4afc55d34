% Repairs that follow the majority of the rows.
%
% Reads
%   choice(Lhs,Key,Rhs,Val)
%   key(Row,Lhs,Key)
%   cell(Row,Attr,Val)

% A row votes for the value that it was given, in each conflict whose left-hand value it holds.
#maximize { 1@1,Row,Lhs,Key,Rhs,_majority : choice(Lhs,Key,Rhs,Val), key(Row,Lhs,Key), cell(Row,Rhs,Val) }.

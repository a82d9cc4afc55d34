% Repairs that follow the majority. Use with --rules.

% A row votes for the value that it was given, in each conflict whose left-hand value it holds.
#maximize { 1@1,Row,Lhs,Key,Rhs : choice(Lhs,Key,Rhs,Val), key(Row,Lhs,Key), cell(Row,Rhs,Val) }.

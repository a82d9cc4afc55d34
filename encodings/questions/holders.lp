% The rows that hold the left-hand value of each conflict.

#show held_by(Lhs,Key,Row) : conflict(Lhs,Key,_), key(Row,Lhs,Key), row(Row).

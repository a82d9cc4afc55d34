% For keyed tables without nulls, ans↑ of a join under the chase lies within the classical one
% A classical repair takes one row for each key, and that is a repair of D* too.

% Each table has one left side, which determines all its other columns.
_key_of(Table,Lhs) :- fd(Lhs,Rhs), table_column(Table,Rhs).
_covered(Attr)     :- fd(_,Attr).
_covered(Attr)     :- lhs(_,_,Attr).
_unkeyed :- _key_of(Table,Lhs), _key_of(Table,Other), Lhs != Other.
_unkeyed :- table_column(_,Attr), not _covered(Attr).
_with_null :- cell(Row,Some,_), table_column(Table,Some), table_column(Table,Attr), not cell(Row,Attr,_).

hypothesis :- not _unkeyed, not _with_null.

% Beside each repair of D*, a classical one. Its rows are tuples of D*, so the same matches serve.
{ _chosen(Row) : key(Row,Lhs,Key) } = 1 :- hypothesis, key(_,Lhs,Key).
_chosen_tuple(Tuple) :- _chosen(Row), tuple(Tuple), value(Tuple,Attr,Val) : cell(Row,Attr,Val).
in_model(classical(Answer)) :- match(Match,Answer), _chosen_tuple(Tuple) : match_item(Match,_,Tuple).

left(Item) :- certain_up(Item).
right(Item) :- in_every_model(classical(Item)).
label(left,"ans↑"). label(right,"classical ans↑").

claimed(left_in_right).

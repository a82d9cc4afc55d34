% A table without nulls in which no two rows disagree on a dependency is consistent.

% Two rows disagree when they share the left side and differ on the right.
shares(Row,Other,Attr) :- cell(Row,Attr,Val), cell(Other,Attr,Val).
disagree :- fd(Lhs,Rhs), cell(Row,Rhs,Val), cell(Other,Rhs,Else), Val != Else, shares(Row,Other,Attr) : lhs(Lhs,_,Attr).

hypothesis :- not disagree, null_free.
violation(Key) :- conflict(_,Key,_).

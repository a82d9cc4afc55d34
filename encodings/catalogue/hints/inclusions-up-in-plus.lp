% An answer that is inc in the projection is in a conflict within the SELECT list. A repair that keeps the other side
% of that conflict does not yield it.

#include "../../proofs/domination.lp".

contested(Tuple) :- claims(Tuple,Lhs,_,Rhs,_), _inside(Lhs,Rhs).

% Chasing the projection gives a tuple only values of its box, and no new one unless it is contested.
never(_projection_implies(Lhs,Key,Rhs,Val)) :- _projection_implies(Lhs,Key,Rhs,Val), not implies(table,Lhs,Key,Rhs,Val).
never(_projection(Tuple,Attr,Val)) :- _projection(Tuple,Attr,Val), member(Tuple,Row), not box(Row,Attr,Val).
never(_projection(Tuple,Attr,Val)) :- _projection(Tuple,Attr,Val), not value(Tuple,Attr,Val), not contested(Tuple).

% Each row lies in a maximal box, so some tuple of D* takes the other side.
covered(Row) :- row(Row), maximal(Other), box(Other,Attr,Val) : box(Row,Attr,Val).
opposed(Tuple,Other) :- claims(Tuple,Lhs,Key,Rhs,Val), _inside(Lhs,Rhs), claims(Other,Lhs,Key,Rhs,Else), Val != Else.

never :- row(Row), box(Row,_,_), not covered(Row).
never :- maximal(Row), key(Row,Lhs,Key), conflict(Lhs,Key,Rhs), box(Row,Rhs,Val), not claims(_,Lhs,Key,Rhs,Val).
never :- conflict(Lhs,Key,Rhs), implies(table,Lhs,Key,Rhs,Val), not claims(_,Lhs,Key,Rhs,Val).
never :- _projection_clash(Tuple), not contested(Tuple).
never :- contested(Tuple), not opposed(Tuple,_).
never :- opposed(Tuple,Other), keep(Other), yields(Tuple,Answer), up(Answer).

% An answer that is inc in the projection is in a conflict within the SELECT list. A repair that keeps the other side
% of that conflict does not yield it.

contested(Tuple) :- claims(Tuple,Lhs,_,Rhs,_), _inside(Lhs,Rhs).

% Chasing the projection gives a tuple only values of its box, and no new one unless it is contested.
never(_projection(Tuple,Attr,Val)) :- _projection(Tuple,Attr,Val), member(Tuple,Row), not box(Row,Attr,Val).
never(_projection(Tuple,Attr,Val)) :- _projection(Tuple,Attr,Val), not value(Tuple,Attr,Val), not contested(Tuple).

opposed(Tuple,Other) :- claims(Tuple,Lhs,Key,Rhs,Val), _inside(Lhs,Rhs), claims(Other,Lhs,Key,Rhs,Else), Val != Else.

never :- _projection_clash(Tuple), not contested(Tuple).
never :- contested(Tuple), not opposed(Tuple,_).
never :- opposed(Tuple,Other), keep(Other), yields(Tuple,Answer), up(Answer).

% The choices that would block a piece of a tuple which yields an answer.

#include "../up.lp".

_wanted(Answer,Piece) :-
    way(Way,Answer,Row), part_of(Part,Row), piece(Piece,Part),
    matches(Piece,Pattern) : needs(Way,Pattern), pattern(Pattern,Part).
_staked(Answer,Lhs,Key,Rhs,Own) :- _wanted(Answer,Piece), piece_claims(Piece,Lhs,Key,Rhs,Own).

#show choice/4.
#show against(Answer,choice(Lhs,Key,Rhs,Val)) :
    _staked(Answer,Lhs,Key,Rhs,Own), piece_claims(_,Lhs,Key,Rhs,Val), Own != Val.

% The choices that would block a piece of a tuple which yields an answer.

#include "../up.lp".

% A way has at most one pattern for a part. It wants the pieces that match it or, without one, all the part's pieces.
_patterned(Way,Part)  :- needs(Way,Pattern), pattern(Pattern,Part).
_whole(Answer,Part)   :- way(Way,Answer,Row), part_of(Part,Row), not _patterned(Way,Part).
_wanted(Answer,Piece) :- way(Way,Answer,_), needs(Way,Pattern), matches(Piece,Pattern).
_wanted(Answer,Piece) :- _whole(Answer,Part), piece(Piece,Part).

_staked(Answer,Lhs,Key,Rhs,Own) :- _wanted(Answer,Piece), piece_claims(Piece,Lhs,Key,Rhs,Own).

% A value is against an answer when some other value is at stake for it. Counting spares comparing every pair.
_at_stake(Answer,Lhs,Key,Rhs) :- _staked(Answer,Lhs,Key,Rhs,_).
_divided(Answer,Lhs,Key,Rhs)  :- _at_stake(Answer,Lhs,Key,Rhs), #count { Own : _staked(Answer,Lhs,Key,Rhs,Own) } >= 2.

#show choice/4.
#show against(Answer,choice(Lhs,Key,Rhs,Val)) :
    _at_stake(Answer,Lhs,Key,Rhs), piece_claims(_,Lhs,Key,Rhs,Val), not _staked(Answer,Lhs,Key,Rhs,Val).
#show against(Answer,choice(Lhs,Key,Rhs,Val)) : _divided(Answer,Lhs,Key,Rhs), _staked(Answer,Lhs,Key,Rhs,Val).

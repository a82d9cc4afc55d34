% The choices that would block a tuple which yields an answer.

#include "up.lp".

_staked(Answer,Lhs,Key,Rhs,Own) :- yields(Tuple,Answer), claims(Tuple,Lhs,Key,Rhs,Own).

% A value is against an answer when some other value is at stake for it. Counting spares comparing every pair.
_at_stake(Answer,Lhs,Key,Rhs) :- _staked(Answer,Lhs,Key,Rhs,_).
_divided(Answer,Lhs,Key,Rhs)  :- _at_stake(Answer,Lhs,Key,Rhs), #count { Own : _staked(Answer,Lhs,Key,Rhs,Own) } >= 2.

#show choice/4.
#show against(Answer,choice(Lhs,Key,Rhs,Val)) :
    _at_stake(Answer,Lhs,Key,Rhs), claims(_,Lhs,Key,Rhs,Val), not _staked(Answer,Lhs,Key,Rhs,Val).
#show against(Answer,choice(Lhs,Key,Rhs,Val)) : _divided(Answer,Lhs,Key,Rhs), _staked(Answer,Lhs,Key,Rhs,Val).

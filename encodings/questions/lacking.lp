% The choices that would block a tuple which yields an answer.

#include "up.lp".

#show choice/4.
#show against(Answer,choice(Lhs,Key,Rhs,Val)) :
    yields(Tuple,Answer), claims(Tuple,Lhs,Key,Rhs,Own), claims(_,Lhs,Key,Rhs,Val), Own != Val.

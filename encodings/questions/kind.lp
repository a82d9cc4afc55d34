% The answers of the kinds that a user's rules define.

#show found(Answer,Kind) : answer(Kind,Answer).
#show incomparable/2.

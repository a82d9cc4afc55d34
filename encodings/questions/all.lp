% ans.

#show found(Answer) : answer(Answer).
#show incomparable/2.

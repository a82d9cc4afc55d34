% ans+.

#show found(Answer) : consistent_answer(Answer).
#show incomparable/2.

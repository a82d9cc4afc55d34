% The answers that a repair yields, each with the tuple that yields it.

#show found(Answer,Tuple) : down(Answer,Tuple).
#show incomparable/2.

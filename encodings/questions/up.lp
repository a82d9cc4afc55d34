% The answers that a repair yields.

#show found(Answer) : up(Answer).
#show incomparable/2.

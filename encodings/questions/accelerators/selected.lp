% The tuples that satisfy the condition.

#show selected/1.
#show incomparable/2.

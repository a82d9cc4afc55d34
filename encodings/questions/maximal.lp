% The maximal boxes.

#show maximal/1.

% The tuples of a repair over parts.

#include "count.lp".

#show keep/1.

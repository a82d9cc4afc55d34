% The tuples of a repair.

#include "count.lp".

#show keep/1.

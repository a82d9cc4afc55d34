% The terms of the aggregates, with what tells the repairs apart.

#include "terms.lp".
#include "count.lp".

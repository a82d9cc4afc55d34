% The terms of the aggregates over tuples, in the repairs over parts.

#include "../terms.lp".
#include "count.lp".

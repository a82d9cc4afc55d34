% The answers that a repair yields, with what tells the repairs apart.

#include "up.lp".
#include "count.lp".

% All that the chase may hold. It gives the columns of a result, and the size of D* before that is ground.

#include "chase.lp".
#include "maximal.lp".

% One stable model per repair. Give clingo the argument 0 to see them all.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../rivals.lp".
#include "../reduction.lp".
#include "../tuples.lp".
#include "../claims.lp".
#include "../choices.lp".
#include "../repairs.lp".

#show error/2.
#show keep/1.

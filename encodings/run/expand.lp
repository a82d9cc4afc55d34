% Every tuple of D*.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../rivals.lp".
#include "../reduction.lp".
#include "../tuples.lp".

#show error/2.
#show tuple/1.

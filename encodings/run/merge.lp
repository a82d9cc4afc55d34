% The value of each probe/3 in each source, their ⊕, and its value in the merge.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../closure.lp".
#include "../truth.lp".
#include "../belnap.lp".
#include "../merge.lp".

#show error/2.
#show truth/3.
#show combined/2.

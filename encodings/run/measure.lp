% Every optimal model has the measures. Give clingo the arguments --opt-strategy=usc --quiet=1.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../cleaning.lp".
#include "../measures/pairs.lp".
#include "../measures/deletions.lp".
#include "../measures/relaxed.lp".
#include "../measures/true_share.lp".

#show error/2.
#show pairs/1.
#show rows_in_pairs/1.
#show fewest_deletions/1.
#show relaxed_halves/1.
#show fewest_erasures/1.
#show true_share/2.

% Inc(Δ).

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../inconsistent.lp".

#show error/2.
#show inc/1.

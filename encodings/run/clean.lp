% One optimal model per optimal cleaning. Give clingo the arguments 0 --opt-mode=optN --opt-strategy=usc.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../cleaning.lp".

#show error/2.
#show erased/2.
#show cleaned/3.

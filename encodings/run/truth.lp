% The closure and the truth value of each probe/3, and the closure of each scheme/2.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../scheme_closure.lp".
#include "../closure.lp".
#include "../truth.lp".

#show error/2.
#show closure/4.
#show truth/3.
#show scheme_closure/2.

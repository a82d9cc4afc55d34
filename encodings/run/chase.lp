% The boxes, the maximal ones, inc(FD) and consistency.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../rivals.lp".
#include "../reduction.lp".

#show error/2.
#show box/3.
#show maximal/1.
#show conflict/3.
#show inconsistent/0.

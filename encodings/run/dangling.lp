% The chase of named tables, and the rows that break their foreign keys.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../rivals.lp".
#include "../reduction.lp".
#include "../joins/equality.lp".
#include "../joins/dangling.lp".

#show error/2.
#show box/3.
#show maximal/1.
#show conflict/3.
#show inconsistent/0.
#show dangling/4.

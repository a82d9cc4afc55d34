% The boxes and the conflicts, with the columns and the dependencies that the rules may have added to.

#include "conflicts.lp".

#show gained(Row,Attr,Val) : box(Row,Attr,Val).
#show row/1.
#show fd/2.
#show attribute/1.

% The boxes, as what each row gains and loses.

#include "../conflicts.lp".

#show gained(Row,Attr,Val) : box(Row,Attr,Val), not cell(Row,Attr,Val).
#show lost(Row,Attr,Val) : cell(Row,Attr,Val), not box(Row,Attr,Val).
#show fd/2.
#show attribute/1.

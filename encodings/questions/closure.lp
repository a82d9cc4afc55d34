% The closure of the probe t.

#include "truth.lp".

#show closure(Attr,Val) : closure(table,t,Attr,Val).

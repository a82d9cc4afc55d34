% μ* is itself a T-mapping, so what meets in them all meets in μ*.

#include "constants.lp".

witness(maps(Row,Attr,Val)) :- row(Row), box(Row,Attr,Val).

% The groups of a repair, and the terms of their aggregates with the factors that say how often each counts.

#include "count.lp".

#show group(Group) : up(Group).
#show weighs(Aggregate,Group,Source,Weight) : way_term(Aggregate,Group,Source,Weight).
#show has_factor(Source,Factor) : factor(Source,Factor).
#show has_mark(Factor,Mark) : counted(Factor,Mark).
#show no_number(Attr,Val) : way_skipped(Attr,Val).
#show incomparable/2.

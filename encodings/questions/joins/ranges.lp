% The groups of a join in a repair, and the terms of their aggregates with the factors that say how often each counts.

#show group(Group) : match_group(Group), Group != ().
#show weighs(Aggregate,Group,Source,Weight) : match_term(Aggregate,Group,Source,Weight).
#show has_factor(Match,(Position,Factor)) : match_item(Match,Position,Item), item_factor(Item,Factor).
#show has_mark((Position,Factor),Mark) : match_item(_,Position,Item), item_factor(Item,Factor), item_mark(Factor,Mark).
#show no_number(Attr,Val) : match_skipped(Attr,Val).
#show incomparable/2.

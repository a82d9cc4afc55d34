% The groups of a repair, and the terms of their aggregates.

#show group(Group) : present(Group).
#show weighs(Aggregate,Group,Source,Weight) : term(Aggregate,Group,Source,Weight).
#show no_number(Attr,Val) : skipped(Attr,Val).
#show incomparable/2.

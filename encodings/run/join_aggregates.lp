% The terms of a join's aggregates, with one stable model for each repair.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../rivals.lp".
#include "../reduction.lp".
#include "../tuples.lp".
#include "../claims.lp".
#include "../choices.lp".
#include "../repairs.lp".
#include "../joins/equality.lp".
#include "../joins/foreign_keys.lp".
#include "../joins/combinations.lp".
#include "../joins/conditions.lp".
#include "../joins/matches.lp".
#include "../joins/held.lp".
#include "../joins/repair_answers.lp".
#include "../joins/aggregates.lp".

#show error/2.
#show keep/1.
#show present(Group) : match_group(Group).
#show term(Aggregate,Group,Match,Weight) : match_term(Aggregate,Group,Match,Weight), kept_match(Match).
#show term(Aggregate,Group,value(Val),Weight) : match_term(Aggregate,Group,value(Val),Weight).

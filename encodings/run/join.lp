% ans↑ and ans↓ of a join, under any foreign keys: with --enum-mode=cautious, the last model holds them.

#include "../schema.lp".
#include "../keys.lp".
#include "../least_model.lp".
#include "../conflicts.lp".
#include "../rivals.lp".
#include "../reduction.lp".
#include "../tuples.lp".
#include "../claims.lp".
#include "../selection.lp".
#include "../answers.lp".
#include "../choices.lp".
#include "../repairs.lp".
#include "../repair_answers.lp".
#include "../joins/equality.lp".
#include "../joins/foreign_keys.lp".
#include "../joins/combinations.lp".
#include "../joins/conditions.lp".
#include "../joins/matches.lp".
#include "../joins/answers.lp".
#include "../joins/held.lp".
#include "../joins/repair_answers.lp".

#show error/2.
#show answer/1.
#show up/1.
#show down/2.

% ans↑ and ans↓: with --enum-mode=cautious, the last model holds them.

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

#show error/2.
#show up/1.
#show down/2.

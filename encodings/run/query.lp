% ans and ans+ of the query in select/2 and where/1.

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

#show error/2.
#show answer/1.
#show consistent_answer/1.
#show incomparable/2.

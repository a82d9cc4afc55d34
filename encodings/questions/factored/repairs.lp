% The pieces of a repair, and the parts of each maximal box.

#include "count.lp".
#include "kept_pieces.lp".

#show has_part(Row,Part) : part_of(Part,Row).

% The choices of a repair, and the answers of a join that it yields. Any choice may bear on any of those.

#include "../up.lp".

#show choice/4.

% The same beside the repairs, with the choices that tell one from another.

#include "why.lp".

#show choice/4.

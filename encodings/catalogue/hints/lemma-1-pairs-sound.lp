% What meets in μ* meets in every T-mapping.

#include "least.lp".

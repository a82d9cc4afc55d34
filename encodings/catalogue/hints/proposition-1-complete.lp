% μ* is a T-mapping, so two values of one attribute meet in it.

#include "lemma-1-pairs-complete.lp".

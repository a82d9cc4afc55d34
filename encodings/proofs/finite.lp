% Tables are finite, so a strict order has a maximal element above each of its elements.
%
% This is a lemma, as witness.lp is.
%
% Reads
%   order(Lower,Upper)       a hint: the relation
% Derives
%   unmet
%   denied

unmet :- order(Item,Item).
unmet :- order(Lower,Middle), order(Middle,Upper), not order(Lower,Upper).

_topped(Lower) :- order(Lower,Upper), not order(Upper,_).
denied :- order(Lower,_), not _topped(Lower).

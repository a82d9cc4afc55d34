% Pareto-optimal repairs under prefer/2.
%
% No tuple outside the repair is preferred to all of the repair's tuples that conflict with it. Derive prefer/2
% yourself, or add by-source or by-column. The definitions of pareto, global and completion are those of Staworko,
% Chomicki and Marcinkowski. Each lies within the one before, and there is always such a repair.
%
% Reads
%   keep(Tuple)
%   opponent(Tuple,Other)
%   beats(Tuple,Other)

% No tuple outside the repair is preferred to every kept tuple that it conflicts with.
% A repair is maximal, so there is such a kept tuple, and only a tuple that beats some other can do so.
:- beats(Tuple,_), not keep(Tuple), not keep(Other) : opponent(Tuple,Other), not beats(Tuple,Other).

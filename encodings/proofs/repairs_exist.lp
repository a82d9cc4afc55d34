% Each tuple is in some repair.
%
% This is a lemma, as witness.lp is. D* is finite, so a tuple that alone violates no dependency lies in a maximal set
% that violates none. The conditions say that the rules in force make each such set a stable model.
%
% Reads
%   tuple(Tuple)
%   in_stable(Model,Atom)
%   in_proposal(Name,Atom)
%   broken(Name)
% Derives
%   proposed(Name)
%   picks(Name,Atom)
%   unmet
%   denied

% No tuple violates a dependency alone.
proposed(alone(Tuple))          :- tuple(Tuple).
picks(alone(Tuple),keep(Tuple)) :- tuple(Tuple).
unmet :- tuple(Tuple), in_proposal(alone(Tuple),violated(_,_,_)).

% Take any set of tuples, and that set with one more.
{ _taken(Tuple) } :- tuple(Tuple).
proposed(taken).
picks(taken,keep(Tuple)) :- _taken(Tuple).

proposed(with(Extra))          :- tuple(Extra).
picks(with(Extra),keep(Tuple)) :- tuple(Extra), _taken(Tuple).
picks(with(Extra),keep(Extra)) :- tuple(Extra).

% If it violates no dependency and cannot grow, it is a stable model that keeps these tuples.
_can_grow :- tuple(Extra), not _taken(Extra), not in_proposal(with(Extra),violated(_,_,_)).
_maximal  :- not in_proposal(taken,violated(_,_,_)), not _can_grow.
unmet :- _maximal, broken(taken).
unmet :- _maximal, _taken(Tuple), not in_proposal(taken,keep(Tuple)).

denied :- tuple(Tuple), not in_stable(_,keep(Tuple)).

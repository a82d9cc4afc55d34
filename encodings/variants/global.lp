% Globally optimal repairs under prefer/2.
%
% There is no other consistent set in which each tuple lost is beaten by some tuple gained. Testing that is
% coNP-complete. Linked conflicts have their repairs counted one by one, so a count may need --time-limit.
%
% Reads
%   keep(Tuple)
%   opponent(Tuple,Other)
%   beats(Tuple,Other)

#include "groups.lp".

% An improvement gains some tuples and loses their kept opponents, each of which a gained tuple must beat.
% It need gain only tuples that beat some other, and only within one group.
_gained(Tuple); _passed(Tuple) :- beats(Tuple,_), not keep(Tuple).

% An attempt fails if it gains nothing, if it is inconsistent, or if it loses a tuple that no gained one beats.
_idle(Tuple)  :- _passed(Tuple).
_idle(Tuple)  :- beats(Tuple,_), keep(Tuple).
_fails(Group) :- _group(_,Group), _idle(Tuple) : _group(Tuple,Group), beats(Tuple,_).

_lost(Other)  :- _gained(Tuple), opponent(Tuple,Other).
_fails(Group) :- _group(Tuple,Group), _lost(Tuple), _gained(Tuple).
_fails(Group) :- _group(Tuple,Group), _lost(Tuple), keep(Tuple), _idle(Other) : beats(Other,Tuple).

% Every attempt must fail. By saturation: a failure derives all the attempts at once, and that is
% a minimal model only if no attempt succeeds.
_gained(Tuple) :- _fails(Group), _group(Tuple,Group), beats(Tuple,_), not keep(Tuple).
_passed(Tuple) :- _fails(Group), _group(Tuple,Group), beats(Tuple,_), not keep(Tuple).
:- _group(_,Group), not _fails(Group).

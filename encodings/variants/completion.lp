% Completion-optimal repairs under prefer/2.
%
% They result from keeping, again and again, a tuple that no remaining tuple beats, and deleting its opponents. Linked
% conflicts have their repairs counted one by one, so a count may need --time-limit.
%
% Reads
%   keep(Tuple)
%   opponent(Tuple,Other)
%   beats(Tuple,Other)

% The repair results from repeatedly admitting a tuple that no remaining tuple beats, and deleting its opponents.
_admitted(Tuple) :- keep(Tuple), opponent(Tuple,_), _deleted(Other) : beats(Other,Tuple).
_deleted(Other)  :- _admitted(Tuple), opponent(Tuple,Other), beats(Other,_).

:- keep(Tuple), opponent(Tuple,_), not _admitted(Tuple).

% The answers based on repairs, ans↑ and ans↓ (Section 6.3). Read them in cautious mode.
%
% Reads
%   keep(Tuple)
%   yields(Tuple,Answer)
% Derives
%   up(Answer)               this repair yields Answer; true in every model, Answer is in ans↑
%   down(Answer,Tuple)       this kept tuple yields Answer; true in every model, Answer is in ans↓

up(Answer) :- keep(Tuple), yields(Tuple,Answer).

down(Answer,Tuple) :- keep(Tuple), yields(Tuple,Answer).

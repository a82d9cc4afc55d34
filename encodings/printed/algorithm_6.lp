% Algorithm 6, the answers ans↓ and ans↑.
%
% Reads
%   yields(Tuple,Answer)
%   select(Position,Attr)
%   disputed(Tuple,Lhs,Key,Rhs,Val)
% Derives
%   printed_down(Answer)    Algorithm 6 returns Answer in ans↓
%   printed_up(Answer)      it returns Answer in ans↑

% ans↓ takes the tuples that are in no conflict.
printed_down(Answer) :- yields(Tuple,Answer), not disputed(Tuple,_,_,_,_).

% ans↑ minds only the conflicts whose right side is selected.
_disputed_in_answer(Tuple) :- disputed(Tuple,_,_,Rhs,_), select(_,Rhs).
printed_up(Answer) :- yields(Tuple,Answer), not _disputed_in_answer(Tuple).

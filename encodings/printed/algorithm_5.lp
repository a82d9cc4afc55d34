% Algorithm 5, the consistent answer ans+.
%
% Reads
%   yields(Tuple,Answer)
%   select(Position,Attr)
%   disputed(Tuple,Lhs,Key,Rhs,Val)
%   lhs(Lhs,Position,Attr)
% Derives
%   printed_consistent(Answer)   Algorithm 5 returns Answer

% A tuple is passed over for a conflict on a dependency that lies within the SELECT list.
_passed_over(Tuple) :- disputed(Tuple,Lhs,_,Rhs,_), select(_,Rhs), select(_,Attr) : lhs(Lhs,_,Attr).

printed_consistent(Answer) :- yields(Tuple,Answer), not _passed_over(Tuple).

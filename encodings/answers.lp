% The answer ans and the consistent answer ans+ (Definition 6).
%
% An answer over one attribute is the value itself. Longer ones nest to the left: (a,b), ((a,b),c).
%
% Reads
%   select(Position,Attr)        the SELECT list, from position 1
%   selected(Tuple)
%   value(Tuple,Attr,Val)
%   claims(Tuple,Lhs,Key,Rhs,Val)
%   lhs(Lhs,Position,Attr)
%   fd(Lhs,Rhs)
% Derives
%   yields(Tuple,Answer)         the tuple satisfies the condition and projects on Answer
%   answer(Answer)               Answer is in ans
%   consistent_answer(Answer)    Answer is in ans+

#defined select/2.

% A tuple with a null on a selected attribute yields nothing.
_projected(Tuple,1,Val) :- selected(Tuple), select(1,Attr), value(Tuple,Attr,Val).
_projected(Tuple,Position+1,(Prefix,Val)) :-
    _projected(Tuple,Position,Prefix), select(Position+1,Attr), value(Tuple,Attr,Val).
yields(Tuple,Answer) :- _projected(Tuple,Position,Answer), not select(Position+1,_).

answer(Answer) :- yields(_,Answer).

% π_X(FD): the dependencies that lie within the SELECT list.
_inside(Lhs,Rhs) :- fd(Lhs,Rhs), select(_,Rhs), select(_,Attr) : lhs(Lhs,_,Attr).

% π_X(D*) has no nulls and is already chased, so an answer is inc there exactly when one of them is in conflict.
_inc_in_answer(Answer) :- yields(Tuple,Answer), claims(Tuple,Lhs,_,Rhs,_), _inside(Lhs,Rhs).

consistent_answer(Answer) :- answer(Answer), not _inc_in_answer(Answer).

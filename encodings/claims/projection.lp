% ans+ by Definition 6, word for word: chase π_X(D*) with π_X(FD), and keep the answers that are true there.
%
% Reads
%   tuple(Tuple)
%   value(Tuple,Attr,Val)
%   select(Position,Attr)
%   yields(Tuple,Answer)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   true_in_answer(Answer)  Answer is in ans, and true in Δ_X

% π_X(D*). Its tuples hold nothing outside X, so only the dependencies of π_X(FD) apply.
_covers_select(Tuple) :- tuple(Tuple), value(Tuple,Attr,_) : select(_,Attr).
_projection(Tuple,Attr,Val) :- _covers_select(Tuple), select(_,Attr), value(Tuple,Attr,Val).

% Its least model, as in least_model.lp.
_projection_prefix(Tuple,Lhs,1,Val) :- lhs(Lhs,1,Attr), _projection(Tuple,Attr,Val).
_projection_prefix(Tuple,Lhs,Position+1,(Prefix,Val)) :-
    _projection_prefix(Tuple,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), _projection(Tuple,Attr,Val).
_projection_key(Tuple,Lhs,Key) :- _projection_prefix(Tuple,Lhs,Count,Key), width(Lhs,Count).
_projection_implies(Lhs,Key,Rhs,Val) :- _projection_key(Tuple,Lhs,Key), fd(Lhs,Rhs), _projection(Tuple,Rhs,Val).
_projection(Tuple,Rhs,Val) :- _projection_implies(Lhs,Key,Rhs,Val), _projection_key(Tuple,Lhs,Key).

% An answer is a row of Δ_X, so it is true there unless its box has two values for an attribute.
_projection_clash(Tuple) :- _projection(Tuple,Attr,Val), _projection(Tuple,Attr,Other), Val < Other.
true_in_answer(Answer) :- yields(Tuple,Answer), not _projection_clash(Tuple).

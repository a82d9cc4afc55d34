% The correction of Proposition 3 and Algorithm 3: close Q with only the dependencies that lie inside sch(t).
%
% Reads
%   tuple(Tuple)
%   value(Tuple,Attr,Val)
%   has(Tuple,Attr,Val)
%   subtuple(Sub,Tuple)
%   claims(Tuple,Lhs,Key,Rhs,Val)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
% Derives
%   inner_closure(Tuple,Sub,Attr)   Attr is in that closure of Sub's scheme, for Sub ⊑ Tuple in D*
%   inner_inc(Tuple)                Algorithm 3 lists the tuple when it uses that closure
%   named(Tuple)

named(Tuple) :- tuple(Tuple).
named(Sub)   :- tuple(Tuple), subtuple(Sub,Tuple).

% A dependency adds its right side only if the tuple has it.
inner_closure(Tuple,Sub,Attr) :- tuple(Tuple), subtuple(Sub,Tuple), has(Sub,Attr,_).
inner_closure(Tuple,Sub,Rhs) :-
    subtuple(Sub,Tuple), value(Tuple,Rhs,_), fd(Lhs,Rhs), inner_closure(Tuple,Sub,Attr) : lhs(Lhs,_,Attr).

% Algorithm 3's test, X ⊆ Q+.
inner_inc(Sub) :- claims(Tuple,Lhs,_,_,_), subtuple(Sub,Tuple), inner_closure(Tuple,Sub,Attr) : lhs(Lhs,_,Attr).

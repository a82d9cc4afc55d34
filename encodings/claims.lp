% What each tuple of D* says about the conflicts: two tuples violate a dependency exactly when they claim
% different values for one conflict (Section 2.2).
%
% Reads
%   value(Tuple,Attr,Val)
%   conflict(Lhs,Key,Rhs)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   claims(Tuple,Lhs,Key,Rhs,Val)   the tuple has the left-hand value Key, which is in conflict, and Val

_claim_prefix(Tuple,Lhs,1,Val) :- conflict(Lhs,_,_), lhs(Lhs,1,Attr), value(Tuple,Attr,Val).
_claim_prefix(Tuple,Lhs,Position+1,(Prefix,Val)) :-
    _claim_prefix(Tuple,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), value(Tuple,Attr,Val).

claims(Tuple,Lhs,Key,Rhs,Val) :-
    _claim_prefix(Tuple,Lhs,Count,Key), width(Lhs,Count), conflict(Lhs,Key,Rhs), value(Tuple,Rhs,Val).

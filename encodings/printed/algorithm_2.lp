% Algorithm 2, the chase. The run `table` starts from D; Algorithm 4 starts other runs.
%
% Reads
%   name(Thing,Tuple)
%   has(Tuple,Attr,Val)
%   subtuple(Sub,Tuple)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   working(Run,Tuple)               a tuple of the table before the reduction
%   chased(Run,Tuple)                a tuple of the table after it
%   conflicting(Run,Tuple,Lhs)       that tuple has Lhs and a right side, and its left-hand value is in inc(FD)
%   printed_tuple(Tuple)             a tuple of Algorithm 2's D*
%   printed_lower(Tuple)             a tuple of its lower closure
%   printed_conflict(Lhs,Key,Rhs)    Algorithm 2 puts Key in inc(Lhs -> Rhs)
%   named(Tuple)

% D* := D.
working(table,Tuple) :- name(row(_),Tuple).
named(Tuple) :- working(_,Tuple).

% t.X, for a tuple that has all of X.
_left_prefix(Tuple,Lhs,1,Val) :- lhs(Lhs,1,Attr), has(Tuple,Attr,Val).
_left_prefix(Tuple,Lhs,Position+1,(Prefix,Val)) :-
    _left_prefix(Tuple,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), has(Tuple,Attr,Val).
_left_value(Run,Tuple,Lhs,Key) :- _left_prefix(Tuple,Lhs,Count,Key), width(Lhs,Count), working(Run,Tuple).

% t1 has x and a1. Each t2 with x gives a copy that has a1, in place of a null or of another value.
_offered(Run,Lhs,Key,Rhs,Val) :- _left_value(Run,Tuple,Lhs,Key), fd(Lhs,Rhs), has(Tuple,Rhs,Val).
_receives(Run,Tuple,Rhs,Val)  :- _offered(Run,Lhs,Key,Rhs,Val), _left_value(Run,Tuple,Lhs,Key).
working(Run,Copy) :- _receives(Run,Tuple,Attr,Val), _put(Tuple,Attr,Val,Copy).

% The copy's name: the value goes at the end, in place of the last one, or into the shorter name.
_to_put(Tuple,Attr,Val)  :- _receives(_,Tuple,Attr,Val).
_to_put(Prefix,Attr,Val) :- _to_put((Prefix,Last,_),Attr,Val), Attr < Last.
_put((),Attr,Val,((),Attr,Val)) :- _to_put((),Attr,Val).
_put(Tuple,Attr,Val,(Tuple,Attr,Val))  :- _to_put(Tuple,Attr,Val), Tuple = (_,Last,_), Last < Attr.
_put(Tuple,Attr,Val,(Prefix,Attr,Val)) :- _to_put(Tuple,Attr,Val), Tuple = (Prefix,Attr,_).
_put((Prefix,Last,Before),Attr,Val,(Copy,Last,Before)) :-
    _to_put((Prefix,Last,Before),Attr,Val), Attr < Last, _put(Prefix,Attr,Val,Copy).

% Where t1 and t2 differ on A, x goes into inc(X -> A).
_recorded(Run,Lhs,Key,Rhs) :- _offered(Run,Lhs,Key,Rhs,Val), _offered(Run,Lhs,Key,Rhs,Other), Val < Other.

% The reduction keeps the maximal tuples.
_subsumed(Run,Sub) :- working(Run,Tuple), subtuple(Sub,Tuple), Sub != Tuple.
chased(Run,Tuple)  :- working(Run,Tuple), not _subsumed(Run,Tuple).

conflicting(Run,Tuple,Lhs) :- _recorded(Run,Lhs,Key,Rhs), _left_value(Run,Tuple,Lhs,Key), chased(Run,Tuple).

printed_tuple(Tuple)          :- chased(table,Tuple).
printed_lower(Sub)            :- printed_tuple(Tuple), subtuple(Sub,Tuple), Sub != ().
printed_conflict(Lhs,Key,Rhs) :- _recorded(table,Lhs,Key,Rhs).

% Algorithm 1, the closure of a tuple. Its test Δt ⊢ xa is decided by μ*, as Lemma 1 allows.
%
% Reads
%   probe(Name,Attr,Val)
%   added(World,Name,Row)
%   world(Row,World)
%   box(Row,Attr,Val)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
% Derives
%   printed_closure(Name,Attr,Val)   Algorithm 1 puts the value in the probe's closure

% The rows of Δt.
_with_probe(Name,Row) :- added(table,Name,_), world(Row,plus(table,Name)).

% The closure starts with the tuple's own values.
printed_closure(Name,Attr,Val) :- probe(Name,Attr,Val).

% It gains a when one row holds a and, for each attribute of X, a value of the closure.
_shares(Name,Row,Attr) :- _with_probe(Name,Row), box(Row,Attr,Val), printed_closure(Name,Attr,Val).
_applies(Name,Row,Rhs) :- _with_probe(Name,Row), fd(Lhs,Rhs), _shares(Name,Row,Attr) : lhs(Lhs,_,Attr).
printed_closure(Name,Rhs,Val) :- _applies(Name,Row,Rhs), box(Row,Rhs,Val).

% The T-mappings that satisfy Δ (Definitions 1 and 2): one stable model each, with no chase.
%
% There is one identifier per row, which witnesses that row, and a spare one. That loses nothing: copying and
% dropping identifiers turns any model into one of these, with the same given tuple empty or outside μ(a).
%
% Reads
%   row(Row)
%   cell(Row,Attr,Val)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   width(Lhs,Count)
% Derives
%   identifier(Id)          an identifier
%   constant(Attr,Val)      a constant that may have identifiers
%   maps(Id,Attr,Val)       the identifier is in μ(Val)

identifier(Row) :- row(Row).
identifier(spare).
constant(Attr,Val) :- cell(_,Attr,Val).

% Any mapping, ...
{ maps(Id,Attr,Val) } :- identifier(Id), constant(Attr,Val).

% ... in which no row is empty, ...
:- cell(Row,Attr,Val), not maps(Row,Attr,Val).

% ... and μ(x) ⊆ μ(a) wherever the two meet.
_mapped_prefix(Id,Lhs,1,Val) :- lhs(Lhs,1,Attr), maps(Id,Attr,Val).
_mapped_prefix(Id,Lhs,Position+1,(Prefix,Val)) :-
    _mapped_prefix(Id,Lhs,Position,Prefix), lhs(Lhs,Position+1,Attr), maps(Id,Attr,Val).
_mapped(Id,Lhs,Key) :- _mapped_prefix(Id,Lhs,Count,Key), width(Lhs,Count).
_meets(Lhs,Key,Rhs,Val) :- fd(Lhs,Rhs), _mapped(Id,Lhs,Key), maps(Id,Rhs,Val).
:- _meets(Lhs,Key,Rhs,Val), _mapped(Id,Lhs,Key), not maps(Id,Rhs,Val).

% Common hypotheses on the table and its dependencies.
%
% Reads
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   row(Row)
%   attribute(Attr)
%   cell(Row,Attr,Val)
% Derives
%   acyclic                 no attribute leads back to itself, from left sides to right sides
%   null_free               no row has a null
%   distinct_right_sides    no two dependencies have the same right side

% An attribute of a left side leads to the right side, and on from there.
_edge(Attr,Rhs) :- fd(Lhs,Rhs), lhs(Lhs,_,Attr).
_leads(From,To) :- _edge(From,To).
_leads(From,To) :- _leads(From,Via), _edge(Via,To).
acyclic :- not _leads(Attr,Attr) : attribute(Attr).

null_free :- cell(Row,Attr,_) : row(Row), attribute(Attr).

_shared_right_side :- fd(Lhs,Rhs), fd(Other,Rhs), Lhs < Other.
distinct_right_sides :- not _shared_right_side.

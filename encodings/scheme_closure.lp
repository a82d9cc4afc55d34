% The closure X+ of a relation scheme (Section 4.2).
%
% Reads
%   scheme(Name,Attr)           the attributes of a scheme to close
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
% Derives
%   scheme_closure(Name,Attr)   the attribute is in the scheme's closure

#defined scheme/2.

scheme_closure(Name,Attr) :- scheme(Name,Attr).

% A dependency whose left side is in the closure adds its right side.
scheme_closure(Name,Rhs) :- scheme(Name,_), fd(Lhs,Rhs), scheme_closure(Name,Attr) : lhs(Lhs,_,Attr).

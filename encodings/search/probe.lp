% Guess a tuple to ask about. Its values need not occur in the table.
%
% Reads
%   attribute(Attr)
%   domain(Attr,Val,Index)
% Derives
%   probe(Name,Attr,Val)

% It has at most one value per attribute, and at least one in all.
{ probe(t,Attr,Val) : domain(Attr,Val,_) } 1 :- attribute(Attr).
:- not probe(t,_,_).

% Every probe tuple.
%
% Reads
%   any(Sort,Term)
% Derives
%   stated(Fact)
%   probe(Name,Attr,Val)

probe(t,Attr,Val) :- stated(probe(t,Attr,Val)).

{ stated(probe(t,Attr,Val)) } :- stated(attribute(Attr)), any(val,Val).
:- stated(probe(t,Attr,Val)), stated(probe(t,Attr,Other)), Val != Other.
:- not stated(probe(t,_,_)).

% Δ ⊢ t and Δ ⊢ (t ⪯ a) (Section 2.2), by looking at every T-mapping.
%
% Reads
%   probe(Name,Attr,Val)
%   identifier(Id)
%   maps(Id,Attr,Val)
%   in_every_model(Fact)
% Derives
%   entailed(Name)                    Δ ⊢ t, for the probe t
%   entailed_below(Name,Attr,Val)     Δ ⊢ (t ⪯ Val): the value is in t+ by Definition 3
%   entailed_false(Name)              two values of one attribute are
%   constant(Attr,Val)
%   in_model(Fact)

#defined in_every_model/1.

constant(Attr,Val) :- probe(_,Attr,Val).

% μ(t) is the intersection over t's values.
_in_probe(Id,Name) :- identifier(Id), probe(Name,_,_), maps(Id,Attr,Val) : probe(Name,Attr,Val).

in_model(nonempty(Name)) :- _in_probe(_,Name).
in_model(included(Name,Attr,Val)) :- probe(Name,_,_), constant(Attr,Val), maps(Id,Attr,Val) : _in_probe(Id,Name).

entailed(Name)                :- in_every_model(nonempty(Name)).
entailed_below(Name,Attr,Val) :- in_every_model(included(Name,Attr,Val)).
entailed_false(Name)          :- entailed_below(Name,Attr,Val), entailed_below(Name,Attr,Other), Val < Other.

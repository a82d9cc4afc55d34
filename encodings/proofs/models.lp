% The stable models, for claims that speak of them all. Each predicate that rests on a guess gets one as an argument.
%
% Nothing here says that every stable model is among them. A proof that needs one to exist takes it from a lemma.
%
% Reads
%   any(Sort,Term)
%   in_stable(Model,Atom)    the atom holds in this stable model
% Derives
%   stable(Model)
%   in_every_model(Fact)

{ stable(Model) } :- any(model,Model).
:- not stable(_).

in_every_model(Fact) :- in_stable(_,in_model(Fact)), in_stable(Model,in_model(Fact)) : stable(Model).

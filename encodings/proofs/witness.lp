% A proposed set of guesses is a stable model, if it breaks no constraint.
%
% This is a lemma: once the prover has shown that `unmet` never holds, it takes it that `denied` never does.
% The rules are stratified, so any guesses settle all the other atoms, and only a constraint can exclude them.
%
% Reads
%   witness(Atom)                a hint: the guesses to make
%   in_every_model(Fact)
%   in_proposal(Name,Atom)       the atom holds when just these guesses are made
%   broken(Name)                 they break a constraint
% Derives
%   proposed(Name)               a set of guesses
%   picks(Name,Atom)             it makes this guess, where a rule allows it
%   unmet
%   denied

proposed(hinted).
picks(hinted,Atom) :- witness(Atom).

unmet :- broken(hinted).

denied :- in_every_model(Fact), not in_proposal(hinted,in_model(Fact)).

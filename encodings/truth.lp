% The four truth values of a tuple (Definition 5).
%
% Reads
%   probe(Name,Attr,Val)
%   added(World,Name,Row)
%   world(Row,World)
%   box(Row,Attr,Val)
%   clash(Row)
% Derives
%   potentially_true(World,Name)    Δ ⊢ t
%   potentially_false(World,Name)   Δ |~ t
%   truth(World,Name,Value)         Value is true, false, inc or unkn

% μ*(t) is not empty: one row holds all of t (Lemma 1).
potentially_true(World,Name) :- added(World,Name,_), world(Row,World), box(Row,Attr,Val) : probe(Name,Attr,Val).

% t+ has two values of one attribute.
potentially_false(World,Name) :- added(World,Name,Row), clash(Row).

truth(World,Name,true)  :- potentially_true(World,Name), not potentially_false(World,Name).
truth(World,Name,false) :- not potentially_true(World,Name), potentially_false(World,Name).
truth(World,Name,inc)   :- potentially_true(World,Name), potentially_false(World,Name).
truth(World,Name,unkn)  :- added(World,Name,_), not potentially_true(World,Name), not potentially_false(World,Name).

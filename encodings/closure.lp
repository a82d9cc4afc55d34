% The closure t+ of a tuple (Definition 3): the box of t in D ∪ {t} (Lemma 2).
%
% Each probe is added to a copy of the table, so that probes affect neither the table nor each other.
%
% Reads
%   probe(Name,Attr,Val)           a tuple to ask about; its values need not occur in the table
%   box(Row,Attr,Val)
% Derives
%   judged(World)                  probes are asked in this world
%   closure(World,Name,Attr,Val)   the value is in the probe's closure
%   added(World,Name,Row)          the row that stands for the probe in the copy of that world
%   world(Row,World)
%   obeys(World,Lhs,Rhs)
%   given(Row,Attr,Val)

#defined probe/3.

judged(table).
added(World,Name,new(World,Name)) :- judged(World), probe(Name,_,_).

% The world plus(World,Name) has the same dependencies, ...
obeys(plus(World,Name),Lhs,Rhs) :- added(World,Name,_), obeys(World,Lhs,Rhs).

% ... the same rows, already chased, ...
world(beside(Name,Row),plus(World,Name)) :- added(World,Name,_), world(Row,World).
given(beside(Name,Row),Attr,Val)         :- added(World,Name,_), world(Row,World), box(Row,Attr,Val).

% ... and the probe.
world(Row,plus(World,Name)) :- added(World,Name,Row).
given(Row,Attr,Val)         :- added(_,Name,Row), probe(Name,Attr,Val).

closure(World,Name,Attr,Val) :- added(World,Name,Row), box(Row,Attr,Val).

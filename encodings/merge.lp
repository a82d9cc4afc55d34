% Merging (Section 5.2): each source is chased alone with its own dependencies, and the table is their union.
%
% A probe's value in a source is truth(source(Source),Name,Value), and in the merge truth(table,Name,Value).
%
% Reads
%   source(Row,Source)            where a row came from; fdasp gives the file's name
%   source_fd(Source,Lhs,Rhs)     a dependency of one source
%   cell(Row,Attr,Val)
%   probe(Name,Attr,Val)
%   truth(World,Name,Value)
%   four(Value)
%   below(Order,Lower,Upper)
% Derives
%   combined(Name,Value)          the ⊕ of the probe's values in the sources
%   fd(Lhs,Rhs)
%   judged(World)
%   world(Row,World)
%   obeys(World,Lhs,Rhs)
%   given(Row,Attr,Val)

#defined source/2.
#defined source_fd/3.

% The merge obeys every source's dependencies.
fd(Lhs,Rhs) :- source_fd(_,Lhs,Rhs).

% A source is a world with a copy of its own rows.
judged(source(Source)) :- source(_,Source).
judged(source(Source)) :- source_fd(Source,_,_).
obeys(source(Source),Lhs,Rhs)          :- source_fd(Source,Lhs,Rhs).
world(from(Source,Row),source(Source)) :- source(Row,Source).
given(from(Source,Row),Attr,Val)       :- source(Row,Source), cell(Row,Attr,Val).

% ⊕ over any number of sources is the least upper bound in the knowledge order.
_covers(Name,Bound) :- probe(Name,_,_), four(Bound), below(knowledge,Value,Bound) : truth(source(_),Name,Value).
combined(Name,Bound) :- _covers(Name,Bound), below(knowledge,Bound,Other) : _covers(Name,Other).

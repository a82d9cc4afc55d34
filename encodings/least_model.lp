% The least model μ* (Lemma 1): a chase that carries on past conflicts.
%
% box(Row,Attr,Val) says that the row's identifier is in μ*(Val). A row's sets of values are its box.
% Closure and merging chase other tables too, each in a world of its own, so these rules serve them all.
% The rows of the table itself are those of row/1, and their world is `table`.
%
% Reads
%   cell(Row,Attr,Val)
%   fd(Lhs,Rhs)
%   row(Row)
%   key(Row,Lhs,Key)
%   error(Cause,Subject)
% Derives
%   world(Row,World)                 the world in which a row is chased
%   obeys(World,Lhs,Rhs)             a dependency of that world
%   given(Row,Attr,Val)              a value that a row has before the chase
%   box(Row,Attr,Val)                a value that a row has after the chase
%   implies(World,Lhs,Key,Rhs,Val)   some row holds both the left-hand value Key and Val

world(Row,table)     :- row(Row).
obeys(table,Lhs,Rhs) :- fd(Lhs,Rhs).
given(Row,Attr,Val)  :- cell(Row,Attr,Val).

% μ0: every row starts with its own values.
box(Row,Attr,Val) :- given(Row,Attr,Val), not error(_,_).

% When X -> A is a dependency and some row holds x and a, ...
implies(World,Lhs,Key,Rhs,Val) :- key(Row,Lhs,Key), world(Row,World), obeys(World,Lhs,Rhs), box(Row,Rhs,Val).

% ... every row that holds x gains a.
box(Row,Rhs,Val) :- implies(World,Lhs,Key,Rhs,Val), key(Row,Lhs,Key), world(Row,World).

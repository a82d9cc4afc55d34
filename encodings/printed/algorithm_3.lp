% Algorithm 3, the inconsistent tuples, on the output of Algorithm 2.
%
% Reads
%   conflicting(Run,Tuple,Lhs)
%   subtuple(Sub,Tuple)
%   scheme_closure(Name,Attr)
%   lhs(Lhs,Position,Attr)
% Derives
%   reported(Run,Tuple)     Algorithm 3 lists the tuple after this run of Algorithm 2
%   printed_inc(Tuple)      it lists the tuple for the table itself
%   scheme(Name,Attr)

% Every q ⊑ t, for each t in a conflict on X, ...
_visited(Run,Sub,Lhs) :- conflicting(Run,Tuple,Lhs), subtuple(Sub,Tuple).

% ... has its scheme Q, ...
_rest(Sub,Sub)    :- _visited(_,Sub,_).
_rest(Sub,Prefix) :- _rest(Sub,(Prefix,_,_)).
scheme(visited(Sub),Attr) :- _rest(Sub,(_,Attr,_)).

% ... and is listed when X ⊆ Q+.
reported(Run,Sub) :- _visited(Run,Sub,Lhs), scheme_closure(visited(Sub),Attr) : lhs(Lhs,_,Attr).

printed_inc(Tuple) :- reported(table,Tuple).

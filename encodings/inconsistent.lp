% Inc(Δ) (Definition 5): the tuples that are potentially true and potentially false.
%
% It lists every sub-tuple of every box, so it is exponential in the number of attributes.
%
% Reads
%   row(Row)
%   attribute(Attr)
%   box(Row,Attr,Val)
%   clash(Row)
% Derives
%   derivable(Tuple)                  a tuple t with Δ ⊢ t, named as in tuples.lp
%   derivable_value(Tuple,Attr,Val)   a value of such a tuple
%   inc(Tuple)                        a tuple of Inc(Δ)
%   world(Row,World)
%   given(Row,Attr,Val)

% A sub-tuple of a box takes one value each for some attributes, in increasing order.
_subtuple(Row,((),Attr,Val)) :- row(Row), box(Row,Attr,Val), attribute(Attr).
_subtuple(Row,((Prefix,Last,Before),Attr,Val)) :-
    _subtuple(Row,(Prefix,Last,Before)), box(Row,Attr,Val), attribute(Attr), Last < Attr.
derivable(Tuple) :- _subtuple(_,Tuple).

derivable_value((Prefix,Attr,Val),Attr,Val) :- derivable((Prefix,Attr,Val)).
derivable_value((Prefix,Last,Before),Attr,Val) :- derivable((Prefix,Last,Before)), derivable_value(Prefix,Attr,Val).

% Adding a derivable tuple changes no model (Section 2.2), so its closure is its box beside the table's rows.
world(sub(Tuple),table)    :- derivable(Tuple).
given(sub(Tuple),Attr,Val) :- derivable_value(Tuple,Attr,Val).

inc(Tuple) :- derivable(Tuple), clash(sub(Tuple)).

% Tuples declared false. Use with --rules, and give the tuples with --rules too:
%   denied(Name,Attr,Val)   a value of the tuple called Name
%
% An interpretation must map a declared tuple f to the empty set. So t is also potentially false when
% Δ ⊢ t ⪯ f, and a repair also holds no tuple that contains f.

#defined denied/3.

clash(Row) :- world(Row,_), denied(Name,_,_), box(Row,Attr,Val) : denied(Name,Attr,Val).

refuted(Tuple) :- tuple(Tuple), denied(Name,_,_), value(Tuple,Attr,Val) : denied(Name,Attr,Val).
blocked(Tuple) :- refuted(Tuple).
:- keep(Tuple), refuted(Tuple).

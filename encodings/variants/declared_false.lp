% Tuples declared false through denied/3.
%
% The paper leaves these to future work. Here a tuple is also potentially false if its closure contains a declared one,
% and no repair has a tuple that contains one. D*, ans and ans⁺ do not change. `denied(Name,Attr,Val)` gives the values.
%
% Reads
%   denied(Name,Attr,Val)   a value of the tuple called Name
%   world(Row,World)
%   box(Row,Attr,Val)
%   tuple(Tuple)
%   value(Tuple,Attr,Val)
%   keep(Tuple)
% Derives
%   refuted(Tuple)          the tuple contains a declared one
%   clash(Row)
%   blocked(Tuple)

% An interpretation must map a declared tuple f to the empty set. So t is also potentially false when
% Δ ⊢ t ⪯ f, and a repair also holds no tuple that contains f.

#defined denied/3.

clash(Row) :- world(Row,_), denied(Name,_,_), box(Row,Attr,Val) : denied(Name,Attr,Val).

refuted(Tuple) :- tuple(Tuple), denied(Name,_,_), value(Tuple,Attr,Val) : denied(Name,Attr,Val).
blocked(Tuple) :- refuted(Tuple).
:- keep(Tuple), refuted(Tuple).

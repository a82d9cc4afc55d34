% Algorithm 4, the truth value of a tuple.
%
% Reads
%   probe(Name,Attr,Val)
%   name(Thing,Tuple)
%   printed_tuple(Tuple)
%   printed_lower(Tuple)
%   reported(Run,Tuple)
% Derives
%   printed_truth(Name,Value)   the value that Algorithm 4 returns for the probe
%   spelt(Thing,Attr,Val)
%   working(Run,Tuple)

spelt(probe(Name),Attr,Val) :- probe(Name,Attr,Val).
_asked(Name,Tuple) :- name(probe(Name),Tuple).

% A tuple of LoCl(D*) is inc if it is listed, and else true.
printed_truth(Name,inc)  :- _asked(Name,Tuple), printed_lower(Tuple), reported(table,Tuple).
printed_truth(Name,true) :- _asked(Name,Tuple), printed_lower(Tuple), not reported(table,Tuple).

% For any other, Algorithms 2 and 3 run again on D* ∪ {t}.
_outside(Name,Tuple) :- _asked(Name,Tuple), not printed_lower(Tuple).
working(again(Name),Tuple) :- _outside(Name,Tuple).
working(again(Name),Tuple) :- _outside(Name,_), printed_tuple(Tuple).

% It is false if it is listed then, and else unkn.
printed_truth(Name,false) :- _outside(Name,Tuple), reported(again(Name),Tuple).
printed_truth(Name,unkn)  :- _outside(Name,Tuple), not reported(again(Name),Tuple).

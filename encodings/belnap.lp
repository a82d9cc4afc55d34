% Belnap's four-valued logic (Section 5.1), with true, inc, unkn and false for t, b, n and f.
%
% Derives
%   four(Value)                    a truth value
%   below(Order,Lower,Upper)       the reflexive orders `truth` and `knowledge`
%   negation(Value,Result)         ¬
%   disjunction(Left,Right,Result) ∨, the least upper bound in the truth order
%   conjunction(Left,Right,Result) ∧, the greatest lower bound in the truth order
%   oplus(Left,Right,Result)       ⊕, the least upper bound in the knowledge order
%   otimes(Left,Right,Result)      ⊗, the greatest lower bound in the knowledge order

four(true; inc; unkn; false).

below((truth;knowledge),Value,Value) :- four(Value).
below(truth,false,Value)    :- four(Value).
below(truth,Value,true)     :- four(Value).
below(knowledge,unkn,Value) :- four(Value).
below(knowledge,Value,inc)  :- four(Value).

negation(true,false; false,true; inc,inc; unkn,unkn).

_upper(Order,Left,Right,Bound) :- below(Order,Left,Bound), below(Order,Right,Bound).
_lower(Order,Left,Right,Bound) :- below(Order,Bound,Left), below(Order,Bound,Right).
_lub(Order,Left,Right,Bound) :- _upper(Order,Left,Right,Bound), below(Order,Bound,Other) : _upper(Order,Left,Right,Other).
_glb(Order,Left,Right,Bound) :- _lower(Order,Left,Right,Bound), below(Order,Other,Bound) : _lower(Order,Left,Right,Other).

disjunction(Left,Right,Result) :- _lub(truth,Left,Right,Result).
conjunction(Left,Right,Result) :- _glb(truth,Left,Right,Result).
oplus(Left,Right,Result)       :- _lub(knowledge,Left,Right,Result).
otimes(Left,Right,Result)      :- _glb(knowledge,Left,Right,Result).

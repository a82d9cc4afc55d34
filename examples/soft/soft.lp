% Repairs under soft dependencies: the cheapest subsets. It replaces repairs.lp.
%
% After Carmeli, Grohe, Kimelfeld, Livshits and Tibi, "Database Repairing with Soft Functional Dependencies"
% (ICDT 2021), with one weight for all tuples and one for all dependencies. Under the variant classical, the tuples
% are the distinct rows.
%
% Reads
%   tuple(Tuple)
%   claims(Tuple,Lhs,Key,Rhs,Val)
% Derives
%   keep(Tuple)                       the tuple is in the repair
%   violates(Tuple,Other,Lhs,Rhs)     the two tuples violate Lhs -> Rhs

#const deletion_cost = 3.
#const violation_cost = 2.

% Any subset will do, also one that violates a dependency.
{ keep(Tuple) } :- tuple(Tuple).

% Two tuples violate a dependency when they give one left-hand value different right-hand values.
violates(Tuple,Other,Lhs,Rhs) :- claims(Tuple,Lhs,Key,Rhs,Val), claims(Other,Lhs,Key,Rhs,Else), Val != Else.

% A subset pays for each tuple that it deletes.
#minimize { deletion_cost,Tuple : tuple(Tuple), not keep(Tuple) }.

% It pays for each pair that it keeps and that violates a dependency. Tuple < Other counts the pair once.
#minimize { violation_cost,Tuple,Other,Lhs,Rhs :
    violates(Tuple,Other,Lhs,Rhs), keep(Tuple), keep(Other), Tuple < Other }.

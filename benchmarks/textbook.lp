% The textbook repair program, as a baseline: D* is given tuple by tuple, and each conflicting pair has a constraint.

enemies(One,Two) :- fd(Lhs,Rhs), value(One,Lhs,Key), value(Two,Lhs,Key), One < Two,
                    value(One,Rhs,Val), value(Two,Rhs,Other), Val != Other.

{ keep(Tuple) } :- value(Tuple,_,_).
:- enemies(One,Two), keep(One), keep(Two).

beaten(One) :- enemies(One,Two), keep(Two).
beaten(Two) :- enemies(One,Two), keep(One).
:- value(Tuple,_,_), not keep(Tuple), not beaten(Tuple).

#show.
#show (Flight,Time) : keep(Tuple), value(Tuple,"flight",Flight), value(Tuple,"sched_dep_time",Time).

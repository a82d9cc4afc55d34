% monotonicity: more dependencies never lower the fewest deletions
% The postulate of Livshits et al., for dependencies that are added. Each pair stays one.

in(stricter,fd(Lhs,Rhs)) :- fd(Lhs,Rhs).
in(stricter,fd(Lhs,Rhs)) :- second_fd(Lhs,Rhs).

hypothesis :- row_pair(_,_).

violation((Before,After)) :- fewest_deletions(Before), in(stricter,fewest_deletions(After)), After < Before.

% every tuple of D* is in some strong repair

% Why it holds: order each attribute's values, with those of the tuple first, and take from each box its first values.
% Two of these that agree on a left side come from boxes with the same values on the right, so they agree there too.
represented(Row) :- member(Tuple,Row), keep(Tuple).
strong :- represented(Row) : maximal(Row).
strongly_kept(Tuple) :- keep(Tuple), strong.

in_model(lacks(Tuple)) :- tuple(Tuple), not strongly_kept(Tuple).
violation(Tuple) :- in_every_model(lacks(Tuple)).

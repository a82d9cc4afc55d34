% What every claim is made of. An instance refutes a claim when `refuted` holds in some stable model.
%
% Reads
%   hypothesis              the instance is one that the claim speaks of; without a rule for it, all are
%   left(Item)              an item of one side of the claim, shown beside a counterexample
%   right(Item)             an item of the other side
%   claimed(Inclusion)      left_in_right or right_in_left: a short way to state the conclusion
% Derives
%   violation(Cause)        the conclusion fails; a claim derives it, or states claimed/1
%   refuted                 the hypothesis holds and the conclusion fails

#defined left/1.
#defined right/1.
#defined claimed/1.

% An inclusion fails on each item that only the smaller side has.
violation(Item) :- claimed(left_in_right), left(Item), not right(Item).
violation(Item) :- claimed(right_in_left), right(Item), not left(Item).

refuted :- hypothesis, violation(_).

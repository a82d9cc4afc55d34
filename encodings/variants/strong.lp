% Strong repairs, which hold a tuple of every maximal box (arXiv 2301.03668v2, Definition 8).
%
% Under the stock rules there always is one. With majority, the repairs are the best of the strong ones; with pareto,
% global or completion, those that are both. A foreign key that deletes a whole box leaves none.
%
% Reads
%   maximal(Row)
%   in_repair(Row)

:- maximal(Row), not in_repair(Row).

% The answer ans of a join: the query on the tables' D*. It adds to answers.lp.
%
% Reads
%   match(Match,Answer)
% Derives
%   answer(Answer)

answer(Answer) :- match(_,Answer), Answer != ().

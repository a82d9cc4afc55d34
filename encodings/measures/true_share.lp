% The paper's measure, which its conclusion proposes: the share of the rows whose truth value is true.
%
% Reads
%   row(Row)
%   clash(Row)
% Derives
%   true_share(True,All)    a measure: so many of all the rows are true

% A row is derivable, and its closure is its box (Lemma 2). So it is true unless that box clashes.
true_share(True,All) :- True = #count { Row : row(Row), not clash(Row) }, All = #count { Row : row(Row) }.

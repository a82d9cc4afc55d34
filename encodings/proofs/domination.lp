% The order in which reduction.lp lets one row give way to another. By finite.lp, each row then lies in a maximal box.
%
% Derives
%   order(Lower,Upper)

order(Row,Other) :- _within(Row,Other), not _within(Other,Row).
order(Row,Other) :- _within(Row,Other), Other < Row.

% positivity: an inconsistent table has a pair of rows that violate a dependency
% The postulate of Livshits et al. holds without nulls. With them, the chase can find a conflict that no two rows show.

hypothesis :- inconsistent.

violation(Key) :- pairs(0), conflict(_,Key,_).

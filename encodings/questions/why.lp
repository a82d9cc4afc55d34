% The goal of `why`, which a rule derives from the atom that is asked about.

#show why'goal/0.

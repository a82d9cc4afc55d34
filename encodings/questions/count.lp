% Repairs differ when their tuples do.

#project keep/1.

% The rows in a conflict, and whether the table is consistent.

#show clashing(Row) : clash(Row), row(Row).
#show inconsistent/0.

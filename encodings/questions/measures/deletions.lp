% An optimum of both kinds of deletion. Counting its atoms here would ground every number that it might have.

#show whole(Row) : deleted_row(Row).
#show half(Row,Side) : deleted_half(Row,Side).

% The measures that count pairs, and each row's part in them.

#show pairs(Count) : pairs(Count).
#show rows_in_pairs(Count) : rows_in_pairs(Count).
#show paired(Row,Count) : paired(Row,Count).

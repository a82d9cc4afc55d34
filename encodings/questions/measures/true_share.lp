% The share of the true rows.

#show share(True,All) : true_share(True,All).

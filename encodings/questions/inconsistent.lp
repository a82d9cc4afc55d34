% Inc(Δ).

#show inc/1.

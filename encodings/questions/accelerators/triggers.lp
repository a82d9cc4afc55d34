% The triggers of a box.

#show trigger/1.

% The rows and dependencies that a user's rules state as facts.

#show cell/3.
#show fd/2.

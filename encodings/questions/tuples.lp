% D*.

#show tuple/1.

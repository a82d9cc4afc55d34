% The pieces of a repair.

#show kept(Piece,Part) : kept_piece(Piece,Part).

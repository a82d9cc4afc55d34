% ans↓, given the pieces that every repair keeps.

#show found(Answer) : from_kept_pieces(Answer).

% The priority of the preferred repairs on the map.

source_rank("s1",1). source_rank("s2",2).

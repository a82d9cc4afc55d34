% The paper's running example as hand-written facts. A null is a missing cell.
cell(1,id,i1).  cell(1,kind,statue).  cell(1,material,marble).  cell(1,century,"1 BC").
cell(2,id,i1).                        cell(2,material,bronze).
cell(3,id,i2).  cell(3,kind,weapon).  cell(3,material,bronze).  cell(3,century,"1 BC").
cell(4,id,i2).  cell(4,kind,weapon).  cell(4,material,iron).
cell(5,id,i3).                        cell(5,material,marble).
cell(6,id,i1).  cell(6,kind,statue).                            cell(6,century,"1 BC").
cell(7,id,i2).  cell(7,kind,weapon).                            cell(7,century,"2 BC").
cell(8,id,i3).  cell(8,kind,weapon).

fd(id,kind).
fd(id,century).

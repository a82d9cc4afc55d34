% Marks a claim that derives cell/3. The lab numbers an instance's rows past the claim's own, so that none merge.

_own_rows.

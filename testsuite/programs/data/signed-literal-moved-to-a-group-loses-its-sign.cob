*> flags: -free -w
program-id. signs.
data division.
working-storage section.
01 whole.
   05 part pic x(4).
procedure division.
    move -12 to whole
    display "[" whole "]"
    goback.

*> flags: -free -w
program-id. lists.
data division.
working-storage section.
01 points.
   05 compass pic x occurs 4 values are "N" "E" "S" "W".
procedure division.
    display points
    move spaces to points
    initialize points all to value
    display points
    goback.

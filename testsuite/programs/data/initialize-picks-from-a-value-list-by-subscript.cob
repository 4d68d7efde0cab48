*> flags: -free -w
program-id. lists.
data division.
working-storage section.
01 board.
   05 rank occurs 2.
      10 square pic x occurs 3 values are "a" "b" "c" "d" "e".
01 n pic 9 value 2.
procedure division.
    move all "." to board
    initialize rank(n) all to value then to default
    initialize square(1 n) all to value
    display board "|"
    goback.

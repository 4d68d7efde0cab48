*> flags: -free
program-id. lengths.
data division.
working-storage section.
01 used pic 9.
01 governed.
   05 filler occurs 0 to 5 depending on used.
      10 letter pic x.
      10 digit pic 9.
01 counted.
   05 own-count pic 9.
   05 cell pic 9 occurs 0 to 5 depending on own-count.
procedure division.
    move 5 to used
    move all "*" to governed
    move all "2" to counted
    move 2 to used
    initialize governed counted
    move 5 to used own-count
    display governed "|" counted
    goback.

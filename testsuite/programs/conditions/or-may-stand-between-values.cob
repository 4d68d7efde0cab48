*> flags: -free -std=mf
program-id. answers.
data division.
working-storage section.
01 answer pic x value "y".
   88 agreed value "Y" or "y".
procedure division.
    if agreed display "agreed" end-if
    goback.

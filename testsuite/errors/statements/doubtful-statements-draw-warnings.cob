*> flags: -free -Wextra -Wno-terminator -fno-diagnostics-show-caret
program-id. doubtful.
data division.
working-storage section.
01 whole.
   05 part pic x(2) occurs 3.
01 again redefines whole pic x(6) value "a".
01 small pic 9.
01 large pic 9(5).
linkage section.
01 nowhere pic x.
procedure division.
first-section section.
moves.
    move "abc" to small
    move 1 to again
    move large to small
    move whole to again
    move part(small) to part(large)
    if small = 1 or small = 2 and large = 3 continue end-if
    if 1 = 2 continue end-if
    call "other" using part(1).
jumps.
    perform jumps thru moves
    perform jumps thru elsewhere
    if small = 1 go to second-section end-if
    go to elsewhere
    display "never".
second-section section.
elsewhere.
    goback.

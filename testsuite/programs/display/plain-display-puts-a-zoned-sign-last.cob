*> flags: -free -fno-pretty-display
program-id. plain.
data division.
working-storage section.
01 amount pic s9(3)v9 value -12.5.
01 blank-record value spaces.
   05 unset pic 9(3).
procedure division.
    display amount " " unset
    goback.

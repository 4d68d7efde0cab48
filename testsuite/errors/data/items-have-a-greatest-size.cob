*> flags: -free -fno-diagnostics-show-caret
program-id. sizes.
data division.
working-storage section.
01 too-large.
   05 row pic x(1000000) occurs 2000.
01 too-edited pic x(2000000)b.
linkage section.
01 large-enough.
   05 row pic x(1000000) occurs 2000.
procedure division.
    goback.

*> flags: -free -std=cobol85
identification division.
program-id. strict.
data division.
working-storage section.
01 mask pic x value x"0F".
01 n binary-long.
procedure division.
main.
    goback.

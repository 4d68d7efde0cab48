*> flags: -free -fno-diagnostics-show-caret
program-id. refused.
data division.
working-storage section.
01 scientific pic +9.9e+99.
01 edited pic zz9 usage national.
01 wide pic 9(3) usage national.
procedure division.
    display wide(1:1)
    goback.

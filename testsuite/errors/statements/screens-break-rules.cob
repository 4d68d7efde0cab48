*> flags: -free -fno-diagnostics-show-caret
program-id. screens.
data division.
working-storage section.
01 answer pic x.
screen section.
01 form using answer.
   05 field pic x using answer.
procedure division.
    set field attribute highlight on lowlight off
    goback.

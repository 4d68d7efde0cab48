program-id. summary.
procedure division.
    display "once"
    goback.

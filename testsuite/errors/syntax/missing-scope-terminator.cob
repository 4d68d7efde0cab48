*> flags: -free
program-id. scopes.
procedure division.
    perform 2 times
        display "again".
    display "done" end-if
    goback.

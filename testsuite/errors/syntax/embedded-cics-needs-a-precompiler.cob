*> flags: -free
program-id. online.
procedure division.
    exec cics send map('MENU') erase end-exec
    exec cics return end-exec
    goback.

*> flags: -free
program-id. queries.
data division.
working-storage section.
exec sql include sqlca end-exec.
procedure division.
    exec sql select 1 into :n from dual end-exec
    exec cics return end-exec
    goback.

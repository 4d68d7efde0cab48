identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 k pic 9.
01 pause pic x.
procedure division.
    accept k from command-line
    exec sql update t set n = n + 1 where k = :k end-exec
    display "locked" upon syserr
    accept pause
    exec sql update t set n = n + 1 where k <> :k end-exec
    perform show display "."
    stop run.
copy show.

identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 job pic x(8).
01 killer pic x(400).
procedure division.
    accept job from command-line
    accept killer from environment "KILL"
    exec sql create table if not exists t (n integer) end-exec
    exec sql commit end-exec
    exec sql insert into t values (1) end-exec
    call "SYSTEM" using killer
    if job = "asks"
        exec sql insert into t values (2) end-exec
        perform show display "insert"
        exec sql commit end-exec
        perform show display "commit"
    end-if
    stop run.
copy show.

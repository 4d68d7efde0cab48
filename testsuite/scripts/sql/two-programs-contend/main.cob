identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 job pic x(8).
01 n pic 9.
procedure division.
    accept job from command-line
    if job = "first"
        exec sql create table t (n integer) end-exec
        exec sql insert into t values (1) end-exec
        exec sql commit end-exec
        exec sql update t set n = 2 end-exec
        call "SYSTEM" using "./main second"
    else
        exec sql update t set n = 3 end-exec
        perform show display "busy"
        exec sql select n into :n from t end-exec
        perform show display "sees " n
    end-if
    stop run.
copy show.

identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 other-db pic x(30) value "sqlite:other.db".
01 n pic 9.
procedure division.
    exec sql create table t (n integer) end-exec
    perform show display function trim(sqlerrmc)
    exec sql connect to :other-db as second end-exec
    exec sql create table t (n integer) end-exec
    exec sql insert into t values (2) end-exec
    exec sql at default insert into t values (1) end-exec
    exec sql connect to :other-db as second end-exec
    perform show display "twice"
    exec sql at third commit end-exec
    perform show display "unknown"
    exec sql set connection default end-exec
    exec sql at second commit work release end-exec
    exec sql select n into :n from t end-exec
    perform show display n
    exec sql connect reset end-exec
    exec sql select n into :n from t end-exec
    perform show display "disconnected"
    exec sql connect to sample end-exec
    exec sql select n into :n from t end-exec
    perform show display n
    exec sql connect using :other-db end-exec
    exec sql select n into :n from t end-exec
    perform show display n
    exec sql connect "nobody" at spare using "sqlite:spare.db" end-exec
    exec sql select n into :n from t end-exec
    perform show display "still current"
    exec sql disconnect all end-exec
    stop run.
copy show.

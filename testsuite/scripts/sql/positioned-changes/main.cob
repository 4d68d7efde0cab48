identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 k pic s9(4) comp.
01 amount pic s9(3)v99 comp-3.
01 total pic 9(5)v99.
exec sql declare keyed-rows cursor with hold for select k, amount from keyed order by k for update of amount end-exec.
exec sql declare heap-rows cursor with hold for select k from heap h where h.k > 0 order by k
    optimize for 1 row end-exec.
procedure division.
    exec sql create table keyed (k integer not null primary key, amount decimal(5,2)) end-exec
    exec sql create table heap (k integer, amount decimal(5,2)) end-exec
    exec sql insert into keyed values (1, 1), (2, 2), (3, 3), (4, 4) end-exec
    exec sql insert into heap values (1, 1), (1, 1), (2, 2) end-exec
    exec sql delete from keyed where current of keyed-rows end-exec
    perform show display "not open"
    exec sql open keyed-rows end-exec
    exec sql delete from keyed where current of keyed-rows end-exec
    perform show display "before the first row"
    exec sql fetch keyed-rows into :k, :amount end-exec
    perform 2 times
        exec sql update keyed set amount = amount + :amount where current of keyed-rows end-exec
    end-perform
    perform show display "updated twice"
    exec sql delete from heap where current of keyed-rows end-exec
    perform show display "another table"
    exec sql delete from keyed where k = 2 end-exec
    exec sql update keyed set amount = 30 where k = 3 end-exec
    exec sql commit end-exec
    exec sql delete from keyed where current of keyed-rows end-exec
    perform show display "after COMMIT"
    exec sql fetch keyed-rows into :k, :amount end-exec
    perform show display "read anew " k " " amount
    perform 2 times
        exec sql delete from keyed where current of keyed-rows end-exec
        perform show display "deleted"
    end-perform
    exec sql select sum(amount) into :total from keyed end-exec
    display total
    exec sql open heap-rows end-exec
    perform 2 times
        exec sql fetch heap-rows into :k end-exec
        exec sql update heap set amount = amount * 10 where current of heap-rows end-exec
        exec sql update heap set k = k + 5 where current of heap-rows end-exec
        perform show display "no key"
        exec sql commit end-exec
    end-perform
    exec sql select sum(amount + k) into :total from heap end-exec
    display total
    stop run.
copy show.

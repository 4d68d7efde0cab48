identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 n pic s9(9) comp.
01 distance pic s9(4) comp value -2.
01 total pic 9(9).
01 arrays. 05 each pic 9(4) occurs 3.
exec sql declare roam insensitive scroll cursor with rowset positioning for
    select n from numbers where n <= 5 order by n end-exec.
exec sql declare walk cursor with hold for select n from numbers order by n end-exec.
procedure division.
    exec sql create table numbers (n integer not null primary key) end-exec
    exec sql insert into numbers with t (n) as (values (1) union all select n + 1 from t where n < 2500)
        select n from t end-exec
    exec sql open roam end-exec
    exec sql fetch last from roam into :n end-exec perform show-row
    exec sql fetch prior from roam into :n end-exec perform show-row
    exec sql fetch relative :distance from roam into :n end-exec perform show-row
    exec sql fetch current from roam into :n end-exec perform show-row
    exec sql fetch relative -7 from roam into :n end-exec perform show-row
    exec sql fetch next from roam into :n end-exec perform show-row
    exec sql fetch absolute -2 from roam into :n end-exec perform show-row
    exec sql fetch absolute 9 from roam into :n end-exec perform show-row
    exec sql fetch prior from roam into :n end-exec perform show-row
    exec sql fetch before from roam end-exec
    exec sql fetch roam into :n end-exec perform show-row
    exec sql fetch last rowset from roam for 3 rows into :each end-exec perform show display arrays
    exec sql fetch prior rowset from roam into :each end-exec perform show display arrays " " sqlerrd(3)
    exec sql open walk end-exec
    perform until sqlcode not = 0
        exec sql fetch walk into :n end-exec
        if sqlcode = 0 add n to total end-if
        if n = 700 exec sql commit end-exec end-if
        if n = 900 exec sql savepoint here on rollback retain cursors end-exec end-if
        if n = 1500 exec sql rollback to savepoint here end-exec end-if
    end-perform
    perform show display total
    move "300130020007" to arrays
    exec sql insert into numbers values (:each) for 3 rows atomic end-exec
    perform show display "atomic " sqlerrd(3)
    exec sql insert into numbers for 3 rows values (:each) not atomic continue on sqlexception end-exec
    perform show display "not atomic " sqlerrd(3)
    exec sql declare live sensitive static scroll cursor for select n * 2 from numbers order by n end-exec
    exec sql open live end-exec
    exec sql delete from numbers where n = 3002 end-exec
    exec sql fetch sensitive last from live into :n end-exec perform show-row
    stop run.
show-row.
    perform show move n to code-out display code-out move 0 to n.
copy show.

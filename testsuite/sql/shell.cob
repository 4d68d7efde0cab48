       >>SOURCE FREE
*> Runs each line of standard input as SQL. It shows the rows of a query, which has one column, and any SQLCODE but 0.
identification division.
program-id. shell.
environment division.
input-output section.
file-control.
    select script assign keyboard organization line sequential.
data division.
file section.
fd script.
01 request pic x(600).
working-storage section.
exec sql include sqlca end-exec.
01 answer pic x(100) varying.
01 is-null pic s9(4) comp.
01 code-out pic -(5)9.
exec sql declare answers cursor for query end-exec.
procedure division.
    open input script
    perform forever
        read script at end exit perform end-read
        evaluate true
        when request = spaces or request(1:2) = "--"
            display function trim(request trailing)
        when request(1:7) = "SELECT " or "VALUES " or request(1:5) = "WITH "
            perform show-rows
        when other
            exec sql execute immediate :request end-exec
            if sqlcode not = 0 perform show-code display space end-if
        end-evaluate
    end-perform
    close script
    stop run.
show-rows.
    exec sql prepare query from :request end-exec
    if sqlcode = 0 exec sql open answers end-exec end-if
    perform until sqlcode not = 0
        exec sql fetch answers into :answer:is-null end-exec
        evaluate true
        when sqlcode not = 0 continue
        when is-null < 0 display "null " no advancing
        when answer-len = 0 display "[] " no advancing
        when other display "[" answer-arr(1:answer-len) "] " no advancing
        end-evaluate
    end-perform
    if sqlcode not = 100 perform show-code end-if
    display "."
    exec sql close answers end-exec.
show-code.
    move sqlcode to code-out
    display function trim(code-out) " " sqlstate no advancing.

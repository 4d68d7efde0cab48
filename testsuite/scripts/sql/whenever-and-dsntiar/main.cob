identification division.
program-id. main.
data division.
working-storage section.
01 sqlca.
   05 sqlcaid pic x(8).  05 sqlcabc pic s9(9) comp-4.  05 sqlcode pic s9(9) comp-4.
   05 sqlerrm.  49 sqlerrml pic s9(4) comp-4.  49 sqlerrmc pic x(70).
   05 sqlerrp pic x(8).  05 sqlerrd pic s9(9) comp-4 occurs 6.
   05 sqlwarn pic x(8).  05 sqlext.  10 pic x(3).  10 sqlstate pic x(5).
01 code-out pic -(5)9.
01 letter pic x.
01 text-area. 05 pic s9(4) comp value 216. 05 text-line pic x(72) occurs 3.
01 width pic s9(9) comp value 72.
exec sql whenever sqlwarning perform warned end-exec.
procedure division.
    perform before-any
    exec sql whenever not found go to not-found end-exec
    exec sql whenever sqlerror goto :failed end-exec
    exec sql values 'cut' into :letter end-exec
    exec sql select 'x' into :letter from sysibm.sysdummy1 where 1 = 0 end-exec
    display "not reached".
not-found.
    perform show display "not found"
    exec sql set :letter = null end-exec
    display "not reached".
failed.
    call "DSNTIAR" using sqlca text-area width
    display return-code
    display text-line(1) display text-line(2) display text-line(3)
    move spaces to text-line(2)
    call "DSNTIAC" using letter letter sqlca text-area width
    display text-line(2)
    move 10 to width
    call "DSNTIAR" using sqlca text-area width
    display return-code
    stop run returning 0.
    exec sql whenever sqlerror continue end-exec.
before-any.
    exec sql set :letter = null end-exec
    perform show display "goes on".
warned.
    perform show display "warned".
copy show.

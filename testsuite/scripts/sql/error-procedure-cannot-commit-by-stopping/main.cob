identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 on-error usage program-pointer.
01 absent-name pic x(6) value "absent".
procedure division.
    set on-error to entry "stopper"
    call "CBL_ERROR_PROC" using x"00" on-error
    exec sql create table t (n integer) end-exec
    display sqlstate
    call absent-name.
end program main.
identification division.
program-id. stopper.
procedure division.
    stop run.
end program stopper.

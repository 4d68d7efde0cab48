*> flags: -free -fnotrunc
program-id. caller.
procedure division.
    call "callee" using 1234567890123456789
    goback.
end program caller.
program-id. callee.
data division.
linkage section.
01 wide binary-double.
procedure division using wide.
    display wide
    goback.
end program callee.

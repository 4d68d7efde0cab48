*> flags: -free -w
function-id. greeting.
data division.
working-storage section.
01 stored pic x(5) value "hello".
linkage section.
01 suffix pic x(001) any length.
01 result pic x(5).
procedure division using suffix returning result.
    set address of result to address of stored
    move suffix to result(5:1)
    goback.
end function greeting.

program-id. main.
environment division.
configuration section.
repository. function greeting.
procedure division.
    display greeting("!")
    goback.

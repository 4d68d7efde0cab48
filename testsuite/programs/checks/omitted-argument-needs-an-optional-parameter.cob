*> flags: -free -debug -w
*> status: 1
program-id. main.
procedure division.
    call "lenient" using omitted
    call "strict" using omitted
    goback.
end program main.

program-id. lenient.
data division.
linkage section.
01 given pic x.
procedure division using optional given.
    display "lenient"
    goback.
end program lenient.

program-id. strict.
data division.
linkage section.
01 needed pic x.
procedure division using needed.
    display "strict"
    goback.
end program strict.

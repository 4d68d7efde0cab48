*> flags: -free
program-id. caller.
data division.
working-storage section.
01 result pic s9(18).
01 callee pic x(8) value "large".
procedure division.
    call "large" returning result
    display result
    call callee returning result
    display result
    call "atoi" using z"-3" returning result
    display result
    call "fraction" returning result
    display result
    goback.
end program caller.

*> The result of a program is an integer.
program-id. fraction.
data division.
linkage section.
01 price pic 99v99.
procedure division returning price.
    move 12.75 to price.
end program fraction.

program-id. large.
data division.
linkage section.
01 total binary-double.
procedure division returning total.
    move -5000000000 to total.
end program large.

*> flags: -free
function-id. whole-of.
data division.
linkage section.
01 given binary-long.
01 answer pic s999.
procedure division using by value given returning answer.
    move given to answer.
end function whole-of.

function-id. text-of.
data division.
linkage section.
01 given pic x any length.
01 answer pic x(4).
procedure division using given returning answer.
    move given to answer.
end function text-of.

program-id. caller.
environment division.
configuration section.
repository.
    function whole-of
    function text-of.
data division.
working-storage section.
01 in-binary pic s9(3)v99 comp-5 value -12.34.
01 in-packed pic s9(3)v9 comp-3 value 12.3.
01 in-display pic s9(3)v99 value 12.34.
01 digits-seen binary-long.
procedure division.
    call "show" using by value in-binary
    call "show" using by value in-packed
    call "show" using by value in-display
    call "show" using by value 1.5
    call "show" using by value 12
    call "abs" using by value in-binary returning digits-seen
    display digits-seen
    display whole-of(in-binary) " " text-of(-12)
    goback.
end program caller.

program-id. show.
data division.
working-storage section.
01 edited pic -z9.99.
linkage section.
01 price pic s9(3)v99 comp-5.
procedure division using by value price.
    move price to edited
    display edited.
end program show.

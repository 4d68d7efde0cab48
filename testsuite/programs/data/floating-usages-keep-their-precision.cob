*> flags: -free -w
program-id. floats.
data division.
working-storage section.
01 extended usage float-extended.
01 decimal-16 usage float-decimal-16.
01 decimal-34 usage float-decimal-34.
01 long usage float-long.
01 whole pic 9(19).
procedure division.
    move 9007199254740993 to extended
    move extended to whole
    display function byte-length(extended) " " whole
    compute decimal-16 = 1 / 3
    compute decimal-34 = 1 / 3
    display decimal-16 " " decimal-34
    move 1.500 to decimal-16
    display decimal-16
    compute decimal-16 = 10 ** 400 on size error display "too large: " decimal-16 end-compute
    move all "0" to long
    display long
    goback.

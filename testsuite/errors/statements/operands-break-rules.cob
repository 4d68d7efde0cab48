*> flags: -free
program-id. operands.
data division.
working-storage section.
01 words-only pic a(4).
01 amount pic 9v9.
01 grid.
   05 square pic x occurs 3.
procedure division.
    add 1 to words-only
    move amount to words-only
    display square
    display square(4)
    display words-only(3:5)
    search square when amount = 1 continue end-search
    exit perform
    goback.

*> flags: -free -w
program-id. national-numbers.
data division.
working-storage section.
01 pair.
   05 amount pic 9(3)v9 usage national value 12.5.
01 letters pic n(3) value n"407".
01 plain pic 9(4).
procedure division.
    display function byte-length(amount) " " function hex-of(pair)
    add 100.2 to amount
    move amount to plain
    display plain " " function hex-of(pair)
    add 900 to amount on size error display "too large" end-add
    if amount > 112 and amount is numeric display "compared by value" end-if
    move letters to plain
    display plain
    goback.

*> flags: -free
program-id. widths.
procedure division.
    display function factorial(10)
    display function factorial(20)
    display function numval("-1234567890.5")
    display function factorial(25)
    goback.

*> flags: -free -debug -fdump=ws,lo
*> status: 1
program-id. main.
data division.
working-storage section.
01 invoice.
   05 customer pic x(8) value "ACME".
   05 total pic s9(5)v99 comp-3 value -12.5.
   05 line-item occurs 4.
      10 quantity pic 99 value 0.
01 damaged value "1?".
   05 count-of pic 99.
01 unallocated pic x based.
local-storage section.
01 place pic 9 value 5.
procedure division.
    move 7 to quantity(2)
    move 1 to quantity(place)
    goback.

*> flags: -free
program-id. last-word.
data division.
working-storage section.
01 customer.
   05 title-held pic x(3) value spaces.
   05 balance pic 9 value zero.
01 document pic x(60).
procedure division.
    xml generate document from customer
        suppress title-held when spaces title-held when zero balance when high-values balance when zero
    display function trim(document).

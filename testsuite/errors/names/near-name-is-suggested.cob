*> flags: -free
program-id. names.
data division.
working-storage section.
01 customer-name pic x(9).
01 home.
   05 town pic x(9).
01 office.
   05 town pic x(9).
procedure division.
    display custmer-name
    display town
    perform finnish.
finish.
    goback.

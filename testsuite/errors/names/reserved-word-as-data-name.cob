*> flags: -free
program-id. names.
data division.
working-storage section.
01 count pic 9.
procedure division.
    goback.

*> flags: -free
program-id. chained.
data division.
working-storage section.
copy "account.cpy".
procedure division.
    goback.

*> flags: -free
program-id. entries.
data division.
working-storage section.
01 no-picture.
01 bad-picture pic 9(3)v9v9.
01 record-a.
   05 part pic x(4).
   05 longer redefines part pic x(9).
   05 rows pic x occurs 5 to 2 depending on part.
01 text-item pic x sign leading.
01 right-number pic 9 justified.
01 packed-text pic x comp-3.
66 alias renames absent-item.
procedure division.
    goback.

*> flags: -free
program-id. c-routine is external.
data division.
linkage section.
01 text-given pic x(8).
procedure division using text-given delimited.
end program c-routine.

program-id. idle.
environment division.
input-output section.
file-control.
    select listing assign to "listing".
data division.
file section.
fd listing reports are narrow endless.
working-storage section.
01 document pic x(20).
01 price pic 9v99.
report section.
rd narrow page 10 lines 3 columns.
01 type detail line plus 1.
   05 column 1 value "too wide".
rd endless first detail 3.
01 type detail line plus 1.
procedure division.
    json generate document from price with attributes.

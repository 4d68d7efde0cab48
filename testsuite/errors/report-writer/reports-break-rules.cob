*> flags: -free
program-id. reports.
environment division.
input-output section.
file-control.
    select listing assign to "listing".
data division.
file section.
fd listing report is summary.
working-storage section.
01 region pic x.
report section.
rd summary.
01 region-end type control footing region line plus 1.
   05 column 1 pic x source region.
procedure division.
    generate region
    initiate region
    suppress printing
    goback.

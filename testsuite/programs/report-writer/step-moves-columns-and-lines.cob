*> flags: -free
program-id. listing-maker.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing report is summary.
working-storage section.
01 letters value "abcdef".
   05 letter pic x occurs 6.
report section.
rd summary page 12 line limit 40.
01 type page heading.
   05 occurs 2 step 3 varying n.
      10 line 1.
         15 column 1 pic 9 source n.
01 pairs type detail.
   05 line plus 1.
      10 occurs 3 step 6 varying front from 1 back from 6 by -1.
         15 column 2 pic x source letter (front).
         15 column 4 pic x source letter (back).
   05 occurs 2 step 3.
      10 line plus 1 column 1 value "top".
      10 line plus 1 column 1 value "bottom".
procedure division.
    open output listing
    initiate summary
    generate pairs
    terminate summary
    close listing
    call "print-listing"
    goback.
end program listing-maker.
copy "print-listing.cpy".

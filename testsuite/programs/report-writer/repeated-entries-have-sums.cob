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
01 region pic 9.
01 quarters value "102030".
   05 sales pic 99 occurs 3.
report section.
rd summary controls final region.
01 sale type detail line plus 1.
   05 column 1 pic 9 source region.
   05 sold column 4 pic zz9 occurs 3 step 4 varying q source sales (q).
   05 column plus 1 pic zz9 sum sold.
01 type control footing region line plus 1.
   05 column 1 value "=".
   05 by-region column 4 pic zz9 occurs 3 step 4 sum sold.
01 type control footing final.
   05 line plus 1.
      10 column 1 value "*".
      10 column 4 pic zz9 occurs 3 step 4 sum by-region.
      10 column plus 1 pic zz9 sum by-region.
   05 line plus 1.
      10 column 1 value "<".
      10 column 4 pic zz9 occurs 3 step 4 varying back from 3 by -1 sum sold (back).
procedure division.
    open output listing
    initiate summary
    move 1 to region
    generate sale
    generate sale
    display by-region (2)
    move 2 to region
    move "010203" to quarters
    generate sale
    terminate summary
    close listing
    call "print-listing"
    goback.
end program listing-maker.
copy "print-listing.cpy".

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
01 n pic 9.
report section.
rd summary page 6 first detail 2 last detail 5.
01 type page heading line 1.
   05 column 1 value "Head".
01 spaced type detail line plus 2.
   05 column 1 pic 9 source n.
procedure division.
    open output listing
    initiate summary
    perform varying n from 1 by 1 until n > 3
        generate spaced
    end-perform
    terminate summary
    close listing
    call "print-listing"
    goback.
end program listing-maker.
copy "print-listing.cpy".

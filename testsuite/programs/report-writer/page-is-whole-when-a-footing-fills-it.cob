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
01 area-code pic 9.
report section.
rd summary control area-code page 6 first detail 2 last detail 4.
01 type page heading line 1.
   05 column 1 value "Head".
01 sale type detail line plus 1.
   05 column 1 pic 9 source n.
01 type control footing area-code line plus 1.
   05 column 1 value "Total".
procedure division.
    open output listing
    initiate summary
    *> A footing fills the first page, and a detail the second.
    perform varying n from 1 by 1 until n > 6
        if n = 3 add 1 to area-code end-if
        generate sale
    end-perform
    terminate summary
    close listing
    call "print-listing"
    goback.
end program listing-maker.
copy "print-listing.cpy".

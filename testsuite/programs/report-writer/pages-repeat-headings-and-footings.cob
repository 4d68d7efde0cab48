*> flags: -free
program-id. squares.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing report is square-table.
working-storage section.
01 n pic 99.
report section.
rd square-table page limit 8 heading 1 first detail 3 last detail 5 footing 6.
01 type page heading line 1.
   05 column 1 value "Squares".
01 square type detail line plus 1.
   05 column 1 pic z9 source n.
   05 column 5 pic zz9 source n * n.
   05 column 10 pic 9 source line-counter.
01 type page footing line 8.
   05 column 1 value "Page".
   05 column 6 pic 9 source page-counter.
procedure division.
    open output listing
    initiate square-table
    perform varying n from 1 by 1 until n > 5
        generate square
    end-perform
    terminate square-table
    close listing
    call "print-listing"
    goback.
end program squares.
copy "print-listing.cpy".
